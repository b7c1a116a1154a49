// The signals that ask a command to stop: Ctrl-C, a cancelled job and a closed terminal.
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const STOPPED = 130;

/** npx passes on a Ctrl-C that the terminal has already sent, and a closed terminal may send two SIGHUPs. */
const ECHO_MS = 1000;

const controller = new AbortController();
let first: { readonly name: NodeJS.Signals; readonly time: number } | undefined;
let isListening = false;

export function sayStopped(): void {
  console.error(`liftgen: stopped${first ? ` by ${first.name}` : ''}; any earlier output is as it was`);
}

function onSignal(name: NodeJS.Signals): void {
  if (!first) {
    first = { name, time: performance.now() };
    controller.abort();
  } else if (performance.now() - first.time > ECHO_MS) {
    sayStopped();
    process.exit(STOPPED);
  }
}

/** From this call on, the first signal aborts what it returns, and a later one ends the process. */
export function stopSignal(): AbortSignal {
  if (!isListening) for (const name of SIGNALS) process.on(name, onSignal);
  isListening = true;
  return controller.signal;
}

/** Ends the process as the signal would have without a handler, which does not wait for a thread that is blocked. */
export function dieOfStop(): void {
  sayStopped();
  for (const name of SIGNALS) process.off(name, onSignal);
  process.kill(process.pid, first?.name ?? 'SIGTERM');
}
