// A process that is killed outright runs no handler. A shell that waits on a pipe from it cleans up in its place.
import { spawn } from 'node:child_process';

const SHELL = '/bin/sh';

/** Runs a shell command if this process dies before the returned function is called. `$1` is the argument. */
export function onDeath(command: string, argument: string): () => Promise<void> {
  if (process.platform === 'win32') return () => Promise.resolve();
  const shell = spawn(SHELL, ['-c', `read -r line || { ${command}; }`, 'liftgen-watchdog', argument], {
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
  return () => {
    shell.stdin?.end('\n');
    return ended;
  };
}
