import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, examplePath, execute, inFullRun, liftgen, tempFolder, writeIn } from '../support.js';

const LEGALL = examplePath('legall.json');
const longRun = () => ['run', LEGALL, '--input', writeIn(tempFolder(), 's.txt', '1000\n'.repeat(200_000))];
const inShell = (script, args) =>
  execute('sh', ['-c', script, 'sh', process.execPath, CLI, ...args], { cwd: tempFolder() });

test.runIf(existsSync('/dev/full')).each([['--help'], ['mcm', '7'], ...inFullRun(['list'], ['emit', LEGALL])])(
  'a full standard output gives one line and status 2: %s',
  (...args) => {
    expect(inShell('"$@" > /dev/full', args)).toMatchObject({
      status: 2,
      stderr: 'liftgen: standard output: cannot write it: the disk is full\n',
    });
  },
);

test('a file that takes only the start of the output is not taken for whole', () => {
  expect(inShell('ulimit -f 1; "$@" > list.txt', ['list'])).toMatchObject({
    status: 2,
    stderr: 'liftgen: standard output: cannot write it: it would be larger than the system allows\n',
  });
});

test('a reader that goes away gives one line, and is no failure', async () => {
  const child = spawn(process.execPath, [CLI, ...longRun()]);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  child.stdout.once('data', () => child.stdout.destroy());
  const [status] = await once(child, 'close');
  expect([status, stderr]).toEqual([0, 'liftgen: standard output was closed before all was printed\n']);
});

test.each([
  ['a command', ['mcm', '7', '--json'], 'JSON.stringify = fault;'],
  ['a callback', ['--version'], "process.once('beforeExit', fault);"],
  ["a command's thread", ['emit', LEGALL], "if (!require('node:worker_threads').isMainThread) JSON.stringify = fault;"],
])('an unexpected error in %s gives a short message, and how to report it', (_, args, plant) => {
  const cwd = tempFolder();
  const preload = writeIn(cwd, 'fault.cjs', `function fault() { throw new RangeError('planted\\nfault'); }\n${plant}`);
  const env = { NODE_OPTIONS: `--require "${preload}"` };
  const { status, stderr } = liftgen(args, { cwd, env });
  expect(status).toBe(70);
  expect(stderr).toMatch(/^liftgen: unexpected error: RangeError: planted\n.*report it.*\n.*LIFTGEN_DEBUG=1.*\n$/);
  expect(existsSync(`${cwd}/hdl-out`)).toBe(false);
});

test('LIFTGEN_DEBUG adds the stack', () => {
  const preload = writeIn(
    tempFolder(),
    'fault.cjs',
    "process.once('beforeExit', function fault() { throw new Error('planted'); });",
  );
  const env = { NODE_OPTIONS: `--require "${preload}"`, LIFTGEN_DEBUG: '1' };
  expect(liftgen(['--version'], { env }).stderr).toMatch(/ at .*fault\.cjs/);
});
