import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, examplePath, execute, filesIn, inFullRun, liftgen, tempFolder, writeIn } from '../support.js';
import { edit, emitLegall } from './folders.js';

const withNoTools = () => ({ env: { PATH: tempFolder() } });
const refusal = (status, message) => ({ status, stdout: '', stderr: expect.stringMatching(message) });

test.each(['legall.json', ...inFullRun('mao-published.json')])(
  'all four simulators pass %s, in paths with spaces, and leave nothing behind',
  (example) => {
    const root = tempFolder();
    const [folder, scratch, junit] = ['my cores', 'my temp', 'my results/a b.xml'].map((name) => join(root, name));
    mkdirSync(scratch);
    liftgen(['emit', examplePath(example), '-o', folder]);
    const before = filesIn(folder);
    const { status, stdout } = liftgen(['verify', folder, '--sim', 'all', '--junit', junit], {
      env: { TMPDIR: scratch },
    });

    expect(stdout.match(/PASS .*(?=:)|FAIL.*|.*not simulated/g)).toEqual([
      'PASS verilator on the Verilog',
      'PASS icarus on the Verilog',
      'PASS ghdl on the VHDL',
      'PASS the built-in simulator on the Verilog',
    ]);
    expect(status).toBe(0);
    expect(readFileSync(junit, 'utf8').match(/<testsuite name="\w+" tests="39" failures="0"/g)).toHaveLength(4);
    expect(filesIn(folder)).toEqual(before);
    expect(readdirSync(scratch)).toEqual([]);
  },
);

describe('with no HDL tool on the PATH', () => {
  test('the built-in simulator runs, and the VHDL is said to be unchecked', () => {
    expect(liftgen(['verify', emitLegall()], withNoTools())).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/PASS the built-in simulator.*\n.*The VHDL was not simulated/),
    });
  });

  test.each([
    ['verilator', 'verilator'],
    ['icarus', 'iverilog'],
    ['ghdl', 'ghdl'],
    ['all', 'verilator'],
  ])('--sim %s exits with 3, and says how to get %s', (sim, program) => {
    const result = liftgen(['verify', emitLegall(), '--sim', sim], withNoTools());
    expect(result).toEqual(refusal(3, new RegExp(`apt-get install ${program}.*--sim builtin`)));
  });
});

test('Ctrl-C stops a simulation with 130, and leaves nothing behind', async () => {
  const folder = emitLegall();
  const scratch = tempFolder();
  // A bench that never ends, so the signal cannot come too late.
  edit(folder, 'rtl/legall_analysis.v', /endmodule/, 'initial forever begin end\nendmodule');
  const env = { ...process.env, TMPDIR: scratch };
  const child = spawn(process.execPath, [CLI, 'verify', folder, '--sim', 'icarus'], { env });
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(readdirSync(scratch)).toEqual([]);
});

describe('the sim/ folder, on its own', () => {
  const play = (folder, sim) => execute('sh', [join(folder, 'sim/run.sh'), sim], { cwd: tempFolder() });

  test.each([...inFullRun(['verilator', 'v']), ['icarus', 'v'], ['ghdl', 'vhd']])(
    'passes good cores and fails bad ones in %s',
    (sim, extension) => {
      const folder = emitLegall(join(tempFolder(), 'a b'));
      for (const file of ['design.json', 'manifest.json']) rmSync(join(folder, file));
      expect(readFileSync(join(folder, 'sim/run.sh'), 'utf8')).not.toMatch(/^[^#\n]*\b(node|npx|liftgen) /m);
      expect(play(folder, sim)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('DONE 39 stimuli, 0 failed'),
      });

      edit(folder, `rtl/legall_analysis.${extension}`, /(step1_odd +<?= .*) - /, '$1 + ');
      expect(play(folder, sim)).toMatchObject({ status: 1, stdout: expect.stringContaining('FAIL analysis/noise') });
    },
  );
});

describe('--junit', () => {
  test('records a failure, in a file that mktemp made', () => {
    const folder = emitLegall();
    const junit = writeIn(tempFolder(), 'results.xml', '');
    edit(folder, 'rtl/legall_synthesis.v', /16'h7fff/, "16'h7ffe");
    expect(liftgen(['verify', folder, '--sim', 'icarus', '--junit', junit]).status).toBe(1);
    const xml = readFileSync(junit, 'utf8');
    expect(xml).toMatch(/"icarus.legall_synthesis" name="rails"><failure message="beat \d+: got even 32766/);
    expect(xml).toContain('<testcase classname="icarus.legall_analysis" name="rails"/>');
    expect(xml).toContain(`<testsuites name="liftgen" tests="39" failures="${xml.match(/<failure/g).length}"`);
  });

  test("refuses a file of the user's before it simulates", () => {
    const junit = writeIn(tempFolder(), 'results.xml', 'mine');
    expect(liftgen(['verify', emitLegall(), '--junit', junit])).toEqual(
      refusal(2, /^liftgen: .*will not replace.*--junit/),
    );
    expect(readFileSync(junit, 'utf8')).toBe('mine');
  });
});

describe('verify exits with 2', () => {
  test.each([
    ['manifest.json', /there is no manifest.json/],
    ['design.json', /design.json: cannot read it/],
    ['rtl/legall_synthesis.v', /legall_synthesis.v: cannot read it/],
  ])('without %s', (path, message) => {
    const folder = emitLegall();
    rmSync(join(folder, path));
    expect(liftgen(['verify', folder, '--sim', 'icarus'])).toEqual(refusal(2, message));
  });

  test.each([
    ['lanes that overlap', 'manifest.json', /"lsb": 24/g, '"lsb": 16', /analysis.outputs must lie side by side/],
    ['cores that do not fit each other', 'manifest.json', /"width": 17/, '"width": 18', /synthesis.inputs must match/],
    ['a lane too few', 'manifest.json', /,\s*\{ "name": "high"[^}]*\}/g, '', /must be as many as/],
    ['a design wider than its cores', 'design.json', /"inputWidth": 16/, '"inputWidth": 20', /run liftgen emit again/],
  ])('on %s', (_, path, pattern, replacement, message) => {
    const folder = emitLegall();
    edit(folder, path, pattern, replacement);
    expect(liftgen(['verify', folder, '--sim', 'icarus'])).toEqual(refusal(2, message));
  });
});
