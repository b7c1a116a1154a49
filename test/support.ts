// What tests of any folder share: scratch folders, and the built command line.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, test } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

/** Slow cases of what other cases show too. They would make `npm test` too slow, so `npm run test:full` has them. */
export const inFullRun = (...cases) => (import.meta.env.MODE === 'full' ? cases : []);

/** A whole test of that kind. */
export const fullRunTest = (name, ...rest) => inFullRun(name).forEach(() => test(name, ...rest));

export const examplePath = (name) => join(ROOT, 'examples', name);

/** An empty folder that is removed when the test that asked for it ends. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'liftgen-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes text or bytes as they are, and anything else as JSON. Returns the file's path. */
export function writeIn(folder, name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

/** The text of every file under a folder, by its relative path. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.sort().map((path) => [relative(folder, path), readFileSync(path, 'utf8')]));
}

/** Runs a program to its end. One that is not installed throws, so its test fails and is never skipped. */
export function execute(program, args, { cwd = ROOT, env = {}, timeout = 170_000 } = {}) {
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28, timeout };
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (error) throw new Error(`${program} did not run: ${error.message}`);
  return { status, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Runs the built liftgen: `npm run build` comes first. `env` adds to the test's own. */
export const liftgen = (args, options = {}) => execute(process.execPath, [CLI, ...args], options);

/** Runs a Python program that uses NumPy, in the first python3 on the PATH that has it. Returns what it printed. */
export function withNumpy(program, cwd) {
  const pythons = process.env.PATH.split(delimiter).map((folder) => join(folder, 'python3'));
  for (const python of pythons.filter(existsSync)) {
    const { status, stdout, stderr } = execute(python, ['-c', `import numpy as np\n${program}`], { cwd });
    if (status === 0) return stdout;
    if (!stderr.includes("No module named 'numpy'")) throw new Error(stderr);
  }
  throw new Error('no python3 on the PATH has NumPy');
}
