// Stand-ins for outside programs.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { vi } from 'vitest';
import { execute, tempFolder, writeIn } from '../support.js';

/** A PATH that starts with a folder that holds one shell script. */
export function programOnPath(name, script) {
  const bin = tempFolder();
  chmodSync(writeIn(bin, name, `#!/bin/sh\n${script}\n`), 0o755);
  return bin + delimiter + process.env.PATH;
}

/** Like GHDL's LLVM back end, it waits for a child, here one that ignores signals. `child` gives its id once it runs. */
export function hangingProgram(name) {
  const file = join(tempFolder(), 'pid');
  const script = `trap '' INT TERM HUP; sleep 170 & echo $! > '${file}'; wait`;
  const child = () => (existsSync(file) ? Number(readFileSync(file, 'utf8')) : 0);
  return { script, child, PATH: programOnPath(name, script) };
}

/** An orphan that has ended stays a zombie where nothing reaps it, as in many containers. */
export function isRunning(pid) {
  if (existsSync('/proc/self'))
    return execute('grep', ['-s', '^State:[[:space:]]*[^ZX[:space:]]', `/proc/${pid}/status`]).status === 0;
  return /^\s*[^Z\s]/.test(execute('ps', ['-o', 'stat=', '-p', String(pid)]).stdout);
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
