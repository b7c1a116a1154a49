// Replaces the files that start a process or a thread by bundles. Node takes longer to load the source's hundreds of modules
// one by one than a small command takes to run. The API's modules stay as the compiler wrote them.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const ENTRIES = ['cli/main', 'cli/thread/worker', 'commands/design-thread', 'search/worker'];
const FOLDER = 'bundle';
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** A module finds templates and workers from its own place in dist/, which a bundle must not change. */
const ownPlace = {
  name: 'own-place',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const built = relative(join(root, 'src'), path).replaceAll(sep, '/').replace(/\.ts$/, '.js');
      const place = `new URL('../${built}', import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', place), loader: 'ts' };
    });
  },
};

rmSync(join(root, 'dist', FOLDER), { recursive: true, force: true });
await build({
  entryPoints: ENTRIES.map((entry) => ({ in: join(root, `src/${entry}.ts`), out: entry.replaceAll('/', '-') })),
  outdir: join(root, 'dist', FOLDER),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  external: Object.keys(dependencies).filter((name) => name !== 'zod'),
  plugins: [ownPlace],
});
// Every command loads zod, which is a hundred modules itself, so the bundles hold it too.
copyFileSync(join(root, 'node_modules/zod/LICENSE'), join(root, 'dist', FOLDER, 'zod.LICENSE'));
for (const entry of ENTRIES) {
  const bundle = `${'../'.repeat(entry.split('/').length - 1)}${FOLDER}/${entry.replaceAll('/', '-')}.js`;
  const shebang = entry === 'cli/main' ? '#!/usr/bin/env node\n' : '';
  writeFileSync(join(root, `dist/${entry}.js`), `${shebang}export * from '${bundle}';\n`);
}
