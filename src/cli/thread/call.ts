// Node handles a signal only between two turns of its event loop, and a synchronous command is one long turn. So it runs
// in a thread, which the main thread can end at once.
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { InputError, LiftgenError } from '../../errors.js';
import { removeLeftovers, type Leftover } from '../../formats/leftovers.js';
import { dieOfStop, stopSignal } from '../stop.js';
import { say, type CommandOutcome } from '../terminal.js';
import { STATE, type Job, type JobName, type Message } from './protocol.js';

const RETRY_MS = 5;
/** A thread that takes longer to end is held by the system, as when it reads from a terminal. */
const BLOCKED_MS = 3000;

class Refusal extends LiftgenError {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}

/** Whether the thread may be ended. It may not once it has begun to replace output. */
async function claim(state: Int32Array): Promise<boolean> {
  for (;;) {
    const found = Atomics.compareExchange(state, 0, STATE.stoppable, STATE.stopped);
    if (found !== STATE.shielded) return found === STATE.stoppable;
    await setTimeout(RETRY_MS);
  }
}

/** Calls a command with its arguments and options. A stop ends it, and leaves the output as it was. */
export async function callInThread(name: JobName, args: readonly string[], options: object): Promise<CommandOutcome> {
  const signal = stopSignal();
  const job: Job = { name, args, options, state: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = new Worker(new URL('./worker.js', import.meta.url), {
    workerData: job,
    // The commands make many short-lived objects, which a large nursery collects sooner.
    resourceLimits: { maxYoungGenerationSizeMb: 192 },
  });
  let leftovers: readonly Leftover[] = [];
  let result: CommandOutcome | undefined;
  let failure: Error | undefined;
  worker.on('message', (message: Message) => {
    if (message.kind === 'message') say(message.text);
    else if (message.kind === 'leftovers') leftovers = message.leftovers;
    else if (message.kind === 'result') result = message.result;
    else failure = new Refusal(message.text, message.exitCode);
  });
  worker.on('error', (error: NodeJS.ErrnoException) => {
    const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
    failure = isOutOfMemory ? new InputError(`${args[0]}: there is not enough memory for it; make it smaller`) : error;
  });

  const stop = async (): Promise<void> => {
    if (!(await claim(job.state))) return;
    if (await Promise.race([worker.terminate().then(() => true), setTimeout(BLOCKED_MS, false, { ref: false })]))
      return;
    removeLeftovers(leftovers);
    dieOfStop();
  };
  signal.addEventListener('abort', () => void stop());
  await new Promise((resolve) => worker.on('exit', resolve));
  removeLeftovers(leftovers);
  if (result) return result;
  signal.throwIfAborted();
  throw failure ?? new Error(`the thread of ${name} ended without a result`);
}
