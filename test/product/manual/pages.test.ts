import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { program } from '../../../src/cli/program.js';
import { sourceOf } from '../../../src/formats/source.js';
import { emit, verify } from '../../../src/index.js';
import { anySpecFrom } from '../../../src/commands/design.js';
import { CLI, execute, inFullRun, ROOT, tempFolder, writeIn } from '../../support.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, text]) => ({ page, language, text }));
const blocksIn = (language) => PAGES.flatMap(blocksOf).filter((block) => block.language === language);

test('every link leads to a file and a heading, and the README lists every page', () => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, path)) && (!anchor || anchorsOf(path).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});

test('every spec in the manual is valid', () => {
  const specs = blocksIn('yaml')
    .filter(({ page }) => page !== 'docs/ci.md')
    .map(({ page, text }) => [page, parse(text)]);
  expect(specs.length).toBeGreaterThan(12);
  for (const [page, spec] of specs) {
    const whole = spec.wavelet || spec.response ? spec : { ...spec, response: { passbandEdge: 0.3, stopbandDb: 40 } };
    expect(anySpecFrom(sourceOf(whole, page), {}).hardware.inputWidth).toBeGreaterThan(1);
  }
});

test.each(blocksIn('json').filter(({ text }) => text.includes('"format"')))(
  'the design in $page is emitted, and in the full run passes its simulation',
  async ({ text }) => {
    const file = JSON.parse(text);
    const small = file.transform?.lattice
      ? { ...file, hardware: { ...file.hardware, maxWidth: 8, maxHeight: 8 } }
      : file;
    const { folder, manifest } = emit(small, { out: tempFolder() });
    expect(manifest.analysis.top).toBe(`${file.name}_analysis`);
    for (const sim of inFullRun('builtin')) expect((await verify(folder, { sim })).passed).toBe(true);
  },
);

test('every command in the manual has only flags that it knows', () => {
  const lines = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/(?:^|`|\$ |npx )liftgen (\w+)([^`#\n]*)/gm)].map((match) => [page, ...match]),
  );
  const unknown = lines.flatMap(([page, line, name, rest]) => {
    const flags = program.commands
      .find((command) => command.name() === name)
      ?.options.flatMap(({ long, short }) => [long, short]);
    return flags
      ? (rest.match(/(?<= )--?[a-z][\w-]*/g) ?? [])
          .filter((flag) => !flags.includes(flag))
          .map((flag) => `${page}: ${line}: ${flag}`)
      : [];
  });
  expect(lines.length).toBeGreaterThan(50);
  expect(unknown).toEqual([]);
});

/** A folder with the examples, in which `liftgen` and `npx liftgen` are this build. */
function workplace() {
  const cwd = tempFolder();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  symlinkSync(CLI, join(cwd, 'liftgen'));
  const shell = (line) =>
    execute('sh', ['-c', line.replace(/^npx /, '')], { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } });
  return { cwd, shell };
}

const escaped = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

// A block of YAML is the file that its first line names. In a session, ... stands for any lines.
test.each(['docs/tutorial.md', 'docs/multiplier-block.md', 'docs/architecture.md', ...inFullRun('README.md')])(
  'the sessions in %s print what it shows',
  (page) => {
    const { cwd, shell } = workplace();
    let commands = 0;
    for (const { language, text } of blocksOf(page)) {
      const [, name] = /^# (\S+\.yaml)\n/.exec(text) ?? [];
      if (language === 'yaml' && name) writeIn(cwd, name, text);
      for (const [, line, shown] of language === 'console' ? text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm) : []) {
        const { status, stdout, stderr } = shell(line);
        const isRefusal = shown.startsWith('liftgen: ');
        expect(status !== 0, `${line}\n${stderr}`).toBe(isRefusal);
        expect(isRefusal ? stderr : stdout).toMatch(
          new RegExp(
            `^${shown
              .split(/^\.\.\.\n/m)
              .map(escaped)
              .join('.*')}$`,
            's',
          ),
        );
        commands++;
      }
    }
    expect(commands).toBeGreaterThan(0);
  },
);

test("the README's plot is that of the stored design", () => {
  const path = join(tempFolder(), 'response.svg');
  expect(execute(process.execPath, ['scripts/readme-plot.js', path]).status).toBe(0);
  expect(textOf('docs/response.svg'), 'run: node scripts/readme-plot.js').toBe(readFileSync(path, 'utf8'));
});
