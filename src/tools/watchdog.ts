// A process that is killed outright runs no handler. A shell that waits on a pipe from it cleans up in its place.
import { spawn } from 'node:child_process';

const SHELL = '/bin/sh';

export interface Watchdog {
  /** Gives the command its `$pid`. */
  readonly watch: (pid: number) => void;
  readonly dismiss: () => Promise<void>;
}

/** Runs a shell command if this process dies before the watchdog is dismissed. `$1` is the argument. */
export function onDeath(command: string, argument = ''): Watchdog {
  if (process.platform === 'win32') return { watch: () => undefined, dismiss: () => Promise.resolve() };
  const script = `pid=; while read -r line; do [ -n "$line" ] || exit; pid=$line; done; ${command}`;
  const shell = spawn(SHELL, ['-c', script, 'liftgen-watchdog', argument], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const ended = new Promise<void>((resolve) => {
    // Without a shell, the handlers of this process still clean up.
    shell.on('error', () => resolve());
    shell.on('exit', () => resolve());
  });
  shell.stdin?.on('error', () => undefined);
  return {
    watch: (pid) => void shell.stdin?.write(`${pid}\n`),
    dismiss() {
      shell.stdin?.end('\n');
      return ended;
    },
  };
}
