import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

// The tests share their simulator builds, and keep them out of the user's own cache.
const env = { LIFTGEN_CACHE: join(root, 'node_modules/.cache/liftgen') };

/** A test that imports a file of src/ gets the built one. Node runs that much faster than Vite does, and its workers need it. */
const builtSource = {
  name: 'built-source',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer || !id.startsWith('.')) return undefined;
    const path = relative(join(root, 'src'), resolve(importer, '..', id));
    return path.startsWith('..') ? undefined : join(root, 'dist', path);
  },
};

export default defineConfig({
  plugins: [builtSource],
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/build-first.ts',
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    env,
    // No test mocks a module, and loading and warming up the source for each file would add a minute.
    isolate: false,
  },
});
