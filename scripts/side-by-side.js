// node scripts/side-by-side.js NAME...: runs those npm scripts at once, and fails if any does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const failed = await Promise.all(
  process.argv.slice(2).map(async (name) => {
    const child = spawn(process.execPath, [process.env.npm_execpath, 'run', name], { stdio: 'inherit' });
    const [status] = await once(child, 'close');
    return status === 0 ? [] : [name];
  }),
).then((names) => names.flat());
if (failed.length > 0) {
  console.error(`Failed: ${failed.map((name) => `npm run ${name}`).join(', ')}`);
  process.exit(1);
}
