// Each program leads a process group, so that it can be ended with all that it started: make's compilers, Yosys's ABC,
// and the simulator that GHDL's LLVM and GCC back ends run as a child.
import { spawnSync, type ChildProcess } from 'node:child_process';
import { onDeath } from './watchdog.js';

/** For `detached`. Windows has no groups, and ends a tree of processes in their place. */
export const HAS_GROUPS = process.platform !== 'win32';

const running = new Set<number>();

/** A simulator caught in a loop may ignore any gentler signal. */
export function killGroup(leader: number): void {
  if (!HAS_GROUPS) {
    spawnSync('taskkill', ['/pid', String(leader), '/t', '/f']);
    return;
  }
  try {
    process.kill(-leader, 'SIGKILL');
  } catch (error) {
    // The group has ended. macOS says EPERM while only zombies are left in it.
    if (!['ESRCH', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

const killAll = (): void => running.forEach(killGroup);

/** Starts a program. Its group gets no signal from the terminal, so it is made to end with this process, until `untie`. */
export function tiedToThisProcess(start: () => ChildProcess): { child: ChildProcess; untie: () => Promise<void> } {
  // Before the program, which would otherwise run unwatched while the shell starts.
  const { watch, dismiss } = onDeath('[ -z "$pid" ] || kill -s KILL -- "-$pid"');
  let child: ChildProcess;
  try {
    child = start();
  } catch (error) {
    void dismiss();
    throw error;
  }
  const leader = child.pid;
  if (leader === undefined) return { child, untie: dismiss };
  watch(leader);
  // First, so that no program still writes in a scratch folder when that is removed.
  if (running.size === 0) process.prependListener('exit', killAll);
  running.add(leader);
  const untie = (): Promise<void> => {
    running.delete(leader);
    if (running.size === 0) process.off('exit', killAll);
    return dismiss();
  };
  return { child, untie };
}
