import { cpSync, chmodSync, existsSync, readdirSync, readFileSync, statSync, truncateSync, utimesSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { emit } from '../../src/commands/emit.js';
import { verify } from '../../src/commands/verify.js';
import { cacheKey, restore, sourcesKey, store } from '../../src/verify/cache.js';
import { checksOf } from '../../src/verify/verdict.js';
import {
  CLI,
  examplePath,
  execute,
  fullRunTest,
  inFullRun,
  liftgen,
  ROOT,
  tempFolder,
  withNumpy,
  writeIn,
} from '../support.js';
import { edit, emitLegall } from './folders.js';

const CORE = 'rtl/legall_analysis.v';
const failuresOf = ({ simulations }) =>
  simulations.flatMap(({ checks }) => checks.flatMap(({ failure }) => failure ?? []));

/** A fault that only one pair of samples shows, so that no built-in stimulus finds it. */
const plantRareFault = (folder) =>
  edit(
    folder,
    CORE,
    /endmodule/,
    "always @(posedge clk) if (s_axis_tdata == 32'h04d2_10e1) force m_axis_tdata = 0;\nendmodule",
  );

afterEach(() => vi.unstubAllEnvs());

/** A folder for the PATH that holds one shell script. */
function programOnPath(name, script) {
  const bin = tempFolder();
  chmodSync(writeIn(bin, name, `#!/bin/sh\n${script}\n`), 0o755);
  return bin + delimiter + process.env.PATH;
}

/** Each value that a waveform gives a signal, in binary. */
function valuesIn(vcd, name) {
  const ids = [...vcd.matchAll(new RegExp(`\\$var \\w+ +\\d+ (\\S+) ${name}\\b`, 'g'))].map(([, id]) => id);
  return [...vcd.matchAll(/^b([01]+) (\S+)$/gm)]
    .filter(([, , id]) => ids.includes(id))
    .map(([, bits]) => BigInt(`0b${bits}`));
}

test("a fault that only the user's signal shows leaves a waveform, a report and a command that replays it", () => {
  const cwd = tempFolder();
  const [good, bad] = ['good', "it's <bad>"].map((name) => (emitLegall(join(cwd, name)), name));
  plantRareFault(join(cwd, bad));
  writeIn(cwd, 'my data.csv', `t,x\n${'0,0\n'.repeat(5000)}0,4321\n0,1234\n${'0,7\n'.repeat(20)}`);
  const flags = [
    '--sim',
    'icarus',
    '--input',
    'my data.csv',
    '--channel',
    'x',
    '--seed',
    '7',
    '--json',
    '--junit',
    'r.xml',
  ];
  const { status, stdout } = liftgen(['verify', good, bad, ...flags], { cwd });
  const { passed, simulations } = JSON.parse(stdout);
  expect([status, passed, simulations.map(({ folder }) => folder)]).toEqual([1, false, [good, bad]]);
  const failed = simulations.flatMap(({ checks }) => checks.filter(({ failure }) => failure));
  expect(failed[0]).toMatchObject({ route: 'analysis', stimulus: 'input', beats: expect.closeTo(2500, -1) });

  const { waveform, replay } = simulations[1];
  const vcd = readFileSync(join(cwd, waveform), 'utf8');
  expect(valuesIn(vcd, 'in_data')).toContain(0x04d210e1n);
  expect(vcd.match(/^#/gm).length).toBeLessThan(3 * 2100);
  const again = execute('sh', ['-c', replay], {
    cwd,
    env: { PATH: programOnPath('liftgen', `exec '${process.execPath}' '${CLI}' "$@"`) },
  });
  expect(again).toMatchObject({ status: 1, stdout: expect.stringContaining(failed[0].failure) });
  expect(readFileSync(join(cwd, waveform), 'utf8')).toBe(vcd);

  const program = `import xml.etree.ElementTree as xml
cases = list(xml.parse('r.xml').iter('testcase'))
print(len(cases) - len({(case.get('classname'), case.get('name')) for case in cases}))
print(next(case[0].text for case in cases if len(case)).splitlines()[-1])`;
  expect(withNumpy(program, cwd)).toBe(`0\nReplay: ${replay}\n`);
});

test.each(['ghdl', 'builtin', ...inFullRun('verilator')])(
  'the waveform from %s shows the wrong beat, and goes once the core is mended',
  async (sim) => {
    const folder = emitLegall();
    edit(folder, 'design.json', /"offset": 2/, '"offset": 1');
    const options = { sim, until: 'analysis/impulses' };
    const [{ waveform, checks }] = (await verify(folder, options)).simulations;
    const [, low, high] = /got low (-?\d+), high (-?\d+)/.exec(checks[0].failure);
    const beat = BigInt.asUintN(24, BigInt(low)) | (BigInt.asUintN(24, BigInt(high)) << 24n);
    expect(valuesIn(readFileSync(waveform, 'utf8'), 'out_data')).toContain(beat);
    edit(folder, 'design.json', /"offset": 1/, '"offset": 2');
    expect([(await verify(folder, options)).passed, existsSync(waveform)]).toEqual([true, false]);
  },
);

fullRunTest('long noise passes in Verilator, and the seed chooses it', async () => {
  const folder = emitLegall();
  const { simulations } = await verify(folder, { sim: 'verilator', samples: 200_001 });
  expect(simulations[0].checks.slice(-2)).toMatchObject([
    { stimulus: 'long-noise', beats: 100_003 },
    { route: 'chain', beats: 100_003 },
  ]);
  edit(folder, 'design.json', /"offset": 2/, '"offset": 1');
  const failures = async (seed) => failuresOf(await verify(folder, { sim: 'verilator', seed, samples: 200_001 }));
  const one = await failures(1);
  const two = await failures(2);
  expect(await failures(1)).toEqual(one);
  expect(two.at(-1)).not.toBe(one.at(-1));
});

describe('the cache', () => {
  test('spares a second build, and misses no edit, even one that keeps the size and the date', async () => {
    const folder = emitLegall();
    const options = { sim: 'verilator', until: 'analysis/impulses' };
    utimesSync(join(folder, CORE), 1000, 1000);
    expect((await verify(folder, options)).passed).toBe(true);
    const { size } = statSync(join(folder, CORE));
    vi.stubEnv('PATH', programOnPath('make', 'echo no make today; exit 1'));
    expect((await verify(folder, options)).passed).toBe(true);
    edit(folder, CORE, /splits/, 'Splits');
    utimesSync(join(folder, CORE), 1000, 1000);
    expect(statSync(join(folder, CORE)).size).toBe(size);
    expect(failuresOf(await verify(folder, options))).toEqual([expect.stringContaining('no make today')]);
  });

  test('gives back only what is whole, keeps no build with an include, and may be unwritable', () => {
    const cache = tempFolder();
    const work = tempFolder();
    const file = writeIn(work, 'a', 'built');
    const key = cacheKey('a', 'b');
    vi.stubEnv('LIFTGEN_CACHE', cache);
    expect([store(key, file), restore(cacheKey('ab', ''), file), restore(key, join(work, 'b'))]).toEqual([
      true,
      false,
      true,
    ]);
    expect(readFileSync(join(work, 'b'), 'utf8')).toBe('built');
    truncateSync(join(cache, readdirSync(cache)[0]), 35);
    expect(restore(key, file)).toBe(false);
    expect(sourcesKey(new Map([['a.v', Buffer.from('`include "/x.vh"')]]))).toBeUndefined();
    vi.stubEnv('LIFTGEN_CACHE', file);
    expect(store(key, file)).toBe(false);
  });
});

test.each([
  ['hangs', 'icarus', 'initial forever begin end', 'vvp was stopped after 2 s'],
  [
    'hangs',
    'builtin',
    'integer i; reg r; always @* for (i = 0; i >= 0; i = i * 1) r = 0;',
    'yosys was stopped after 2 s',
  ],
  ['ends early', 'icarus', 'initial #900 $finish;', 'the simulator ended early'],
])('a simulator that %s fails: %s', async (_, sim, addition, message) => {
  const folder = emitLegall();
  edit(folder, CORE, /endmodule/, `${addition}\nendmodule`);
  expect(failuresOf(await verify(folder, { sim, timeout: 2 })).at(-1)).toContain(message);
});

test.each([
  ['compares nothing', 'PASS chain/noise 0\nDONE', 0, undefined, '0 of 0 beats were compared'],
  ['compares too little', 'PASS chain/noise 4\nDONE', 5, undefined, '4 of 5 beats were compared'],
  ['does not reach its end', 'PASS chain/noise 5\n', 5, undefined, 'ended early'],
  ['crashes at its end', 'PASS chain/noise 5\nDONE', 5, 'Vrig was killed', 'Vrig was killed'],
])('a bench that %s fails', (_, output, outputs, trouble, message) => {
  const manifest = { analysis: { top: 'a' }, synthesis: { top: 's' } };
  const [{ failure }] = checksOf({ output, trouble }, manifest, [{ route: 'chain', name: 'noise', outputs }]);
  expect(failure).toContain(message);
});

test.each([
  [{ until: 'noise' }, 'there is no stimulus "noise"'],
  [{ samples: 0 }, '--samples'],
  [{ channel: 1 }, 'how to read --input'],
  [{ coverage: true }, '--coverage needs'],
  [{ input: examplePath('signal.txt'), scale: 2000 }, 'signal.txt:4: 22 times 2000'],
])('%j is refused before anything is simulated', async (options, message) => {
  await expect(verify(emitLegall(), { sim: 'icarus', onMessage: expect.fail, ...options })).rejects.toThrow(message);
});

fullRunTest(
  'the stimuli run every line of the 5/3, and coverage shows a branch and a bit that they do not',
  async () => {
    const folder = emitLegall();
    edit(
      folder,
      CORE,
      /endmodule/,
      "reg rare;\nalways @(posedge clk) if (s_axis_tdata == 32'h04d2_10e1)\n  rare <= 1;\nendmodule",
    );
    const { simulations, summary } = await verify(folder, { coverage: true });
    const [analysis, synthesis] = simulations[0].coverage;
    expect(analysis.holes.filter(({ kind, name }) => kind === 'line' || name.startsWith('rare'))).toMatchObject([
      { kind: 'toggle' },
      { name: 'if' },
    ]);
    expect(synthesis.toggle.covered / synthesis.toggle.total).toBeGreaterThan(0.99);
    expect(summary).toMatch(/rtl\/legall_synthesis.v: (\d+) of \1 lines and branches \(100%\), \d+ of \d+ toggles/);
  },
);

test('the jobs in docs/ci.md run the same liftgen commands, which pass and leave their report', () => {
  const page = readFileSync(join(ROOT, 'docs/ci.md'), 'utf8');
  const [github, gitlab] = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => parse(text));
  const commands = gitlab.rtl.script;
  expect(github.jobs.rtl.steps.map(({ run }) => run).filter((run) => run?.startsWith('npx'))).toEqual(commands);
  const cwd = tempFolder();
  const { folder } = emit(examplePath('legall.json'), { out: tempFolder() });
  const [, committed] = /^Commit an output folder's (.*?), and add/s.exec(page.split('\n\n')[1]);
  for (const [, name] of committed.matchAll(/`(.*?)`/g))
    cpSync(join(folder, name), join(cwd, 'hdl-out/bank', name), { recursive: true });
  const env = { PATH: programOnPath('npx', `shift; exec '${process.execPath}' '${CLI}' "$@"`) };
  expect(execute('sh', ['-ec', commands.join('\n')], { cwd, env })).toMatchObject({ status: 0 });
  for (const report of gitlab.rtl.artifacts.reports.junit)
    expect(readFileSync(join(cwd, report), 'utf8')).toContain('failures="0"');
});
