// npm run soak [-- [--images] DRAWS [FIRST]]: tests the generator on designs drawn from the seeds FIRST, FIRST + 1, ...
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const file = `test/product/soak/${process.argv.includes('--images') ? 'images' : 'soak'}.test.ts`;
const [draws = 100, first = 1, ...rest] = process.argv
  .slice(2)
  .filter((word) => word !== '--images')
  .map(Number);
if (![draws, first].every((value) => Number.isSafeInteger(value) && value > 0) || rest.length > 0) {
  console.error('usage: npm run soak [-- [--images] DRAWS [FIRST]], both whole numbers from 1 up');
  process.exit(2);
}

const cwd = fileURLToPath(new URL('..', import.meta.url));
const jobs = Math.min(draws, availableParallelism());
const statuses = await Promise.all(
  Array.from({ length: jobs }, async (_, job) => {
    const env = { ...process.env, SOAK: JSON.stringify({ first: first + job, end: first + draws, stride: jobs }) };
    const args = ['node_modules/vitest/vitest.mjs', 'run', file, '--reporter=verbose'];
    const [status] = await once(spawn(process.execPath, args, { cwd, env, stdio: 'inherit' }), 'close');
    return status;
  }),
);
const passed = statuses.every((status) => status === 0);
console.log(`${passed ? 'PASS' : 'FAIL'}: draws ${first} to ${first + draws - 1}`);
process.exitCode = passed ? 0 : 1;
