// The thread in which a synchronous command runs.
import { parentPort, workerData } from 'node:worker_threads';
import { LiftgenError } from '../../errors.js';
import { superviseWith } from '../../formats/leftovers.js';
import type { CommandOutcome } from '../terminal.js';
import { JOBS, STATE, type Job, type Message } from './protocol.js';

const { name, args, options, state } = workerData as Job;
const post = (message: Message): void => parentPort?.postMessage(message);

/** If the main thread was first, this one waits here to be ended. */
function enter(next: number): void {
  if (Atomics.compareExchange(state, 0, STATE.stoppable, next) === STATE.stopped) Atomics.wait(state, 0, STATE.stopped);
}

superviseWith({
  shielded(job) {
    enter(STATE.shielded);
    try {
      return job();
    } finally {
      Atomics.compareExchange(state, 0, STATE.shielded, STATE.stoppable);
    }
  },
  track: (leftovers) => post({ kind: 'leftovers', leftovers }),
  commit: () => enter(STATE.committed),
});

try {
  const command = (await JOBS[name]()) as (...args: unknown[]) => CommandOutcome;
  const onMessage = (text: string): void => post({ kind: 'message', text });
  post({ kind: 'result', result: command(...args, { ...options, onMessage }) });
} catch (error) {
  if (!(error instanceof LiftgenError)) throw error;
  post({ kind: 'refusal', text: error.message, exitCode: error.exitCode });
}
