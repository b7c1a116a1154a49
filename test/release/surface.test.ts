// What programs rely on. A line may be added to these snapshots; none may go or change.
import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { program } from '../../src/cli/program.js';
import { jsonSchema, SCHEMA_KINDS } from '../../src/formats/json-schema.js';
import { doctor, init } from '../../src/index.js';
import { examplePath, filesIn, liftgen, ROOT, tempFolder, writeIn } from '../support.js';

const asFile = (lines) => `${[...new Set(lines)].sort().join('\n')}\n`;

test('the API', async () => {
  const entry = join(ROOT, 'dist/index.d.ts');
  const compiled = ts.createProgram([entry], {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    strict: true,
    types: [],
  });
  const checker = compiled.getTypeChecker();
  const lines = checker
    .getExportsOfModule(checker.getSymbolAtLocation(compiled.getSourceFile(entry)))
    .flatMap((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      const calls = symbol.flags & ts.SymbolFlags.Value ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
      const declared = checker.getDeclaredTypeOfSymbol(symbol);
      const members =
        calls.length > 0
          ? []
          : (declared.isUnion() ? declared.types : [declared]).flatMap((type) => type.getProperties());
      return [
        alias.name,
        ...calls.map(
          ({ parameters }) =>
            `${alias.name}(${parameters.map((one) => one.name + (checker.isOptionalParameter(one.valueDeclaration) ? '?' : '')).join(', ')})`,
        ),
        ...members.map((member) => `${alias.name}.${member.name}`),
      ];
    });
  await expect(asFile(lines)).toMatchFileSnapshot('api.txt');
});

test('the commands and their flags', async () => {
  const lines = program.commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(
      ({ flags, argChoices }) => `${command.name()} ${flags}${argChoices ? ` ${argChoices.join('|')}` : ''}`,
    ),
  ]);
  await expect(asFile(lines)).toMatchFileSnapshot('commands.txt');
});

function keysOf(schema, path) {
  const inner = [...(schema.anyOf ?? []), ...[schema.items ?? []].flat()].flatMap((one) => keysOf(one, path));
  const own = Object.entries(schema.properties ?? {}).flatMap(([key, value]) => [
    `${path}.${key}`,
    ...keysOf(value, `${path}.${key}`),
  ]);
  return [...inner, ...own, ...(schema.enum ?? []).map((value) => `${path}: ${value}`)];
}

test('the keys of specs and designs', async () => {
  await expect(asFile(SCHEMA_KINDS.flatMap((kind) => keysOf(JSON.parse(jsonSchema(kind)), kind)))).toMatchFileSnapshot(
    'keys.txt',
  );
});

test('every command has --json, and an example in its help', () => {
  for (const command of program.commands) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`--json.*Example:\\n  liftgen ${command.name()}\\b`, 's'));
  }
});

test('design, emit, report and build print JSON and nothing else', () => {
  const cwd = tempFolder();
  const printed = (...args) => JSON.parse(liftgen([...args, '--json'], { cwd }).stdout);
  expect(printed('design', 'haar', '-o', 'out')).toMatchObject({ folder: 'out', adders: 2 });
  expect(printed('emit', 'out/design.json', '-o', 'out').manifest.analysis.adders).toBe(2);
  expect(printed('emit', 'out/design.json', '-o', 'out', '--check')).toMatchObject({ passed: true, stale: [] });
  expect(printed('report', 'out', '--sim', 'builtin')).toMatchObject({ passed: true, page: 'out/report.html' });
  expect(printed('build', 'haar', '--sim', 'builtin', '--no-report')).toMatchObject({
    passed: true,
    folder: 'hdl-out/haar',
  });
});

test('the schemas take every example and every stored file, and refuse slips', () => {
  const [spec, design] = SCHEMA_KINDS.map((kind) => new Ajv({ strict: false }).compile(JSON.parse(jsonSchema(kind))));
  const files = Object.entries({ ...filesIn(examplePath('')), ...filesIn(join(ROOT, 'test/release/format-1')) });
  for (const [path, text] of files.filter(([path]) => /\.(yaml|json)$/.test(path)))
    expect((path.endsWith('.yaml') ? spec : design)(parse(text)), path).toBe(true);
  const response = { passbandEdge: 0.3, stopbandDb: 40 };
  expect(
    [{ response }, { response: { ...response, passbandEdge: 0.5 } }, { response, hardware: { width: 8 } }].map((one) =>
      spec(one),
    ),
  ).toEqual([true, false, false]);
});

test("init's spec is valid with each of its comments taken up, and replaces no file", () => {
  const cwd = tempFolder();
  const text = readFileSync(init(join(cwd, 'my bank.yaml')).file, 'utf8');
  const validate = new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(cwd, /\$schema=(.*)/.exec(text)[1]), 'utf8')),
  );
  const all = parse(text.replace(/^( *)# (?= *(?!wavelet)\w+:( [\d[a-z]|$))(?!yaml)/gm, '$1'));
  expect(all).toMatchObject({
    name: 'my_bank',
    response: { maxDelay: 13 },
    transform: { levels: 3 },
    hardware: { boundary: 'mirror' },
  });
  expect([parse(text), all].map((one) => validate(one))).toEqual([true, true]);
  expect(() => init(writeIn(cwd, 'mine.yaml', 'mine'))).toThrow(/will not be replaced/);
  expect(parse(readFileSync(init(join(cwd, 'b.yaml'), { example: 'modulated-8' }).file, 'utf8')).name).toBe(
    'modulated_8',
  );
  expect(() => init(join(cwd, 'c.yaml'), { example: '../README' })).toThrow(/no such example; choose from allpass, /);
  expect(readdirSync(cwd).sort()).toEqual(['b.yaml', 'liftgen-spec.schema.json', 'mine.yaml', 'my bank.yaml']);
});

test('doctor finds the tools, and without them says how to get them', () => {
  expect(doctor().tools.map(({ found, version }) => [found, version])).toEqual(
    Array(5).fill([true, expect.stringMatching(/^\d+\.\d/)]),
  );
  expect(liftgen(['doctor'], { env: { PATH: tempFolder() } })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /ghdl +no ghdl .*apt-get install verilator make g\+\+ iverilog ghdl yosys nextpnr-ice40/s,
    ),
  });
});
