import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { askProgram, isCutShort, runProgram } from '../../src/tools/run.js';
import { inScratch } from '../../src/tools/scratch.js';
import { tempFolder } from '../support.js';
import { hangingProgram, isRunning, until } from './programs.js';

const shell = (script, settings = {}, feeds = []) =>
  runProgram(['sh', '-c', script], { cwd: tempFolder(), ...settings }, feeds);

test('a time limit ends the children of a program too', async () => {
  const { script, child } = hangingProgram('any');
  const { trouble, isTimedOut } = await shell(script, { timeout: 1 });
  expect([isTimedOut, isCutShort(trouble), child() > 0, isRunning(child())]).toEqual([true, true, true, false]);
});

test('a stop ends them, and throws', async () => {
  const { script, child } = hangingProgram('any');
  const controller = new AbortController();
  const running = shell(script, { signal: controller.signal });
  await until(child);
  expect(isRunning(child())).toBe(true);
  controller.abort();
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  expect(isRunning(child())).toBe(false);
});

test('a child that outlives its program does not hold up the result, and is ended', async () => {
  const { output, trouble } = await shell('sleep 170 & echo $!');
  expect([trouble, isRunning(Number(output))]).toEqual([undefined, false]);
});

test('a feed that throws ends the program', async () => {
  const { script, child } = hangingProgram('any');
  function* pieces() {
    while (!child()) yield Buffer.from('x');
    throw new Error('no more');
  }
  await expect(shell(`cat <&3 >/dev/null & ${script}`, {}, [pieces()])).rejects.toThrow('no more');
  expect(isRunning(child())).toBe(false);
});

test.each([
  ['echo out; echo why >&2; exit 3', 'sh failed:\nwhy', false],
  ['kill -SEGV $$', 'sh was killed by SIGSEGV', false],
  ['kill -KILL $$', 'sh was killed by SIGKILL', true],
])('%s is told as it happened', async (script, message, isWithoutVerdict) => {
  const { trouble } = await shell(script);
  expect([trouble, isCutShort(trouble)]).toEqual([message, isWithoutVerdict]);
});

test('a program that is not there is trouble, not a crash', async () => {
  const { trouble } = await runProgram(['/no/such/program'], { cwd: tempFolder() });
  expect(trouble).toMatch(/^program did not start/);
  expect(askProgram(['/no/such/program'], 1)).toBe('');
});

test('a question that gets no answer leaves no process', async () => {
  const { script, child } = hangingProgram('any');
  expect(askProgram(['sh', '-c', `echo 1.2; ${script}`], 1)).toBe('1.2\n');
  await until(() => child() > 0 && !isRunning(child()));
});

test("a scratch folder takes a program's temporary files, and goes when its job throws", async () => {
  let temporary;
  const job = async (cwd) => {
    temporary = (await runProgram(['sh', '-c', 'cat a/b && mktemp'], { cwd })).output.trim();
    expect([temporary.startsWith(cwd), existsSync(temporary)]).toEqual([true, true]);
    throw new Error('the job failed');
  };
  await expect(inScratch(new Map([['a/b', '']]), job)).rejects.toThrow('the job failed');
  expect(existsSync(temporary)).toBe(false);
});
