// These install from the npm registry, or from npm's cache of it.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { execute, fullRunTest, ROOT, tempFolder, writeIn } from '../support.js';

const LONGEST_MS = 400_000;

function succeeded(cwd, program, ...args) {
  const result = execute(program, args, { cwd, timeout: LONGEST_MS });
  expect(result.status, `${program} ${args.join(' ')}\n${result.stderr}`).toBe(0);
  return result.stdout;
}

function expectMainJob(source) {
  const cwd = join(tempFolder(), 'my filter banks');
  mkdirSync(cwd);
  succeeded(cwd, 'npm', 'install', '--prefix', '.', '--prefer-offline', '--no-audit', '--no-fund', source);
  succeeded(cwd, 'npx', '--no', 'liftgen', 'init');
  const { passed, simulations, manifest } = JSON.parse(
    succeeded(cwd, 'npx', '--no', 'liftgen', 'build', 'spec.yaml', '--jobs', '2', '--json'),
  );
  expect([passed, simulations[0].simulator, manifest.analysis.top]).toEqual([true, 'verilator', 'bank_analysis']);
  expect(existsSync(join(cwd, 'hdl-out/bank/report.html'))).toBe(true);
  return cwd;
}

test(
  "npm pack's tarball runs the main job, and has types and no tests",
  () => {
    const folder = tempFolder();
    succeeded(ROOT, 'npm', 'pack', '--pack-destination', folder);
    const cwd = expectMainJob(join(folder, readdirSync(folder)[0]));
    const installed = join(cwd, 'node_modules/liftgen');
    expect(
      readdirSync(installed)
        .filter((name) => name !== 'node_modules')
        .sort(),
    ).toEqual(['LICENSE', 'README.md', 'dist', 'docs', 'examples', 'package.json', 'sim', 'templates']);
    expect(JSON.parse(readFileSync(join(installed, 'dist/spec.schema.json'), 'utf8')).title).toBe('A liftgen spec');
    writeIn(
      cwd,
      'use.mts',
      `import { design, mcm } from 'liftgen';
const adders: number = mcm([7]).adders;
// @ts-expect-error: no such effort
await design({ response: { passbandEdge: 0.3, stopbandDb: adders } }, { effort: 'lazy' });
`,
    );
    const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
    succeeded(
      cwd,
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      ...types,
      'use.mts',
    );
  },
  LONGEST_MS,
);

fullRunTest(
  'an install from a git URL builds itself, and runs the main job',
  () => {
    const repository = tempFolder();
    const sources = [
      'src',
      'templates',
      'sim',
      'scripts',
      'examples',
      'package.json',
      'package-lock.json',
      'tsconfig.json',
      'tsconfig.build.json',
      '.gitignore',
    ];
    for (const path of sources) cpSync(join(ROOT, path), join(repository, path), { recursive: true });
    succeeded(repository, 'git', 'init', '--quiet');
    succeeded(repository, 'git', 'add', '.');
    succeeded(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.com',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '--quiet',
      '-m',
      'all',
    );
    expectMainJob(`git+${pathToFileURL(repository)}`);
  },
  LONGEST_MS,
);
