import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// The tests share their simulator builds, and keep them out of the user's own cache.
const env = { LIFTGEN_CACHE: fileURLToPath(new URL('node_modules/.cache/liftgen', import.meta.url)) };

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    env,
    // No test mocks a module, and loading and warming up the source for each file would add a minute.
    isolate: false,
  },
});
