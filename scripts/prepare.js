// npm runs this before it packs the project, and when it installs it from git. It builds, unless the build is current.
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const changedAt = (...path) => statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
const newestIn = (folder) =>
  Math.max(...['.', ...readdirSync(join(root, folder), { recursive: true })].map((path) => changedAt(folder, path)));

if (changedAt('dist/emit/precompiled-templates.cjs') < Math.max(newestIn('src'), newestIn('templates'))) {
  // What a removed source left behind must not be packed.
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  process.exitCode =
    spawnSync('npm run build --silent', { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
