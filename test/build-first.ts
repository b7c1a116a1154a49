// The tests run the built files, so those are made again if the source is newer.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export function setup() {
  execFileSync(process.execPath, [fileURLToPath(new URL('../scripts/prepare.js', import.meta.url))], {
    stdio: 'inherit',
  });
}
