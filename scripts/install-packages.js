// Runs `npm ci` unless node_modules is newer than the lock file. It may import only what comes with Node.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const changedAt = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;

// npm writes this file last, so an install that was cut short counts as none.
const installedAt = changedAt('node_modules/.package-lock.json');

if (installedAt === -Infinity || installedAt < changedAt('package-lock.json')) {
  console.error('Installing the npm packages (npm ci)');
  // The compiler is a dev dependency, which NODE_ENV=production would leave out. Windows needs a shell to find npm.
  // The scripts would only build, which the caller does next.
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund', {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
