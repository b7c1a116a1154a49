import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { certificateOf } from '../../src/emit/certificate.js';
import { readCertificate } from '../../src/formats/certificate-file.js';
import { prove } from '../../src/commands/prove.js';
import { verify } from '../../src/commands/verify.js';
import { checkCertificate } from '../../src/prove/proofs.js';
import { AWKWARD, designFile, LEGALL_STEPS, parsed, step, withHardware } from '../fixtures/signals.js';
import { emitted, SILENT } from '../emit/checks.js';
import { EVERY_OPTION } from '../fixtures/options.js';
import { execute, liftgen, tempFolder, writeIn } from '../support.js';
import { edit } from '../verify/folders.js';

const BANK = designFile([step(1, -1, 0, [19, 5], 4, 8), LEGALL_STEPS[1]], { inputWidth: 8 });
const CORE = 'rtl/bank_analysis.v';
const CERTIFICATE = 'proof/certificate.json';

const failuresOf = (proofs) =>
  Object.fromEntries(proofs.filter(({ failure }) => failure).map(({ name, failure }) => [name, failure]));

function editCertificate(folder, change) {
  const certificate = JSON.parse(readFileSync(join(folder, CERTIFICATE), 'utf8'));
  change(certificate.analysis, (name) => certificate.analysis.words.find((word) => word.name === name));
  writeIn(folder, CERTIFICATE, certificate);
}

test('prove says what it proved and what it did not, with no tool installed', () => {
  const { status, stdout } = liftgen(['prove', emitted(BANK).folder], { env: { PATH: tempFolder() } });
  expect(stdout.match(/^ +proved /gm)).toHaveLength(8);
  expect(stdout).toMatch(/sums +2 steps give their taps.*words overflows\n.*Not proved.*the VHDL/s);
  expect(status).toBe(0);
});

test.each([
  ['every option', withHardware(BANK, EVERY_OPTION), /edges of frames.*wrappers/],
  [
    'loops and no tready',
    designFile([{ ...step(1, 1, 1, [5], 4, 0), feedback: [-20, 9] }], { inputWidth: 6, backpressure: false }),
    /ranges of \d+ words/,
  ],
  [
    'a tree and RAMs',
    { ...designFile([step(1, -1, 1, [3], 1)], { inputWidth: 4, interleave: 17 }), transform: { levels: 2 } },
    /schedule.*RAMs/,
  ],
])('a design with %s is proved', async (_, file, unproved) => {
  const result = await prove(emitted(file).folder);
  expect(failuresOf(result.proofs)).toEqual({});
  expect(result.unproved.join()).toMatch(unproved);
});

test.each(Object.entries(AWKWARD))('the certificate of a ladder with %s holds', (_, file) => {
  const design = parsed(file);
  const { analysis, synthesis } = certificateOf(signalCores(design));
  for (const [role, core] of Object.entries({ analysis, synthesis })) {
    const { sums, widths } = checkCertificate(core, design, role);
    expect([sums.failure, widths.failure]).toEqual([undefined, undefined]);
  }
});

describe('a planted fault fails', () => {
  test.each([
    ['a stall is ignored', {}, /advance += .*;/, "advance = 1'b1;", /stalled output beat/],
    ['tready is always high', {}, /s_axis_tready = .*;/, "s_axis_tready = 1'b1;", /accepted without entering/],
    ['a beat stays behind', {}, /valid <= load;/, 'valid <= load | valid;', /doubles one/],
    [
      'tvalid waits for tready',
      {},
      /m_axis_tvalid = (.*);/,
      'm_axis_tvalid = $1 && m_axis_tready;',
      /tvalid|withdrawn/,
    ],
    ['the skid buffer ignores ce', EVERY_OPTION, /if \(ce\)( begin\s+skid_valid)/, 'if (1)$1', /tvalid|withdrawn/],
  ])('the handshake: %s', async (_, hardware, pattern, replacement, message) => {
    const { folder } = emitted(withHardware(BANK, hardware));
    edit(folder, CORE, pattern, replacement);
    expect(failuresOf((await prove(folder)).proofs).handshake).toMatch(message);
  });

  test.each([
    ['a wrong sign', /(step1_x5 += .*) \+ /, '$1 - ', 'step1_x5'],
    ['a wrong product for one input', /(step1_x5 +=)(.*?);/, "$1 even == 8'sd77 ? 0 : $2;", 'step1_x5'],
    ['a word one bit short', /7(:0\] odd_r1;)/, '6$1', 'odd_r1'],
  ])('the datapath, and all that rests on it: %s', async (_, pattern, replacement, word) => {
    const { folder } = emitted(BANK);
    edit(folder, CORE, pattern, replacement);
    const needs = 'it needs the proof of the datapath';
    const datapath = `${word} is not what the certificate says`;
    expect(failuresOf((await prove(folder)).proofs)).toEqual({ datapath, sums: needs, widths: needs });
  });

  test('the sums: a tap that the core does not have', () => {
    const { folder } = emitted(BANK);
    edit(folder, 'design.json', /\[19, 5\]/, '[21, 5]');
    const { status, stdout, stderr } = liftgen(['prove', folder, '--json']);
    expect(failuresOf(JSON.parse(stdout).proofs)).toEqual({ sums: expect.stringMatching(/is not the sum .* step1/) });
    expect(stderr).toContain('certificate.json is not what design.json gives');
    expect(status).toBe(1);
  });

  test('the widths: a word one bit short in the certificate too', async () => {
    const { folder } = emitted(BANK);
    edit(folder, CORE, /\[8:0\]( low_out +=)/, '[7:0]$1');
    edit(folder, CORE, /\{7\{low_out\[8\]/, '{8{low_out[7]');
    editCertificate(folder, (_, word) => (word('low_out').width = 8));
    expect(failuresOf((await prove(folder)).proofs)).toEqual({ widths: expect.stringMatching(/more bits of low_out/) });
  });

  test.each([
    ['a range one too tight', (word) => (word('step1_x5').range[1] = '634'), /step1_x5 is bounded by -640 and 635/],
    ['a false excuse', (word) => Object.assign(word('step1_x5'), { range: ['0', '0'], basis: 'loop' }), /step1_x5 is/],
    ['a word that reads itself', (word) => (word('step1_x5').rule.terms[0].word = 'step1_x5'), /not to be had/],
    ['no resets', (_, { words }) => words.forEach(({ rule }) => (rule.reset = false)), /a reset does not leave it/],
  ])('the widths: %s', (_, change, message) => {
    const design = parsed(BANK);
    const core = certificateOf(signalCores(design)).analysis;
    change((name) => core.words.find((word) => word.name === name), core);
    expect(checkCertificate(core, design, 'analysis').widths.failure).toMatch(message);
  });
});

describe('with a target, a planted fault fails', () => {
  const file = designFile([step(1, -1, -2, [19, -5, 3], 4, 8), LEGALL_STEPS[1]], { inputWidth: 8, target: 'ice40' });
  const registers = ({ words }) => words.map(({ rule }) => rule).filter(({ is }) => is === 'register');

  test.each([
    ['a register that is not inverted', /(_n +<= )~(?=[a-z])/, '$1'],
    ['a reset to the wrong polarity', /(_n +<= )~(?=\d)/, '$1'],
    ['a register that loads in a stall', /(?<=advance.*load.*)if \(advance\)( begin\s+(?=[a-uw-z]))/s, 'if (1)$1'],
  ])('the datapath: %s', async (_, pattern, replacement) => {
    const { folder } = emitted(file);
    edit(folder, CORE, pattern, replacement);
    expect(failuresOf((await prove(folder)).proofs).datapath).toMatch(/is not what the certificate says/);
  });

  test.each([
    ['a wrong reset', (core) => registers(core).forEach((rule) => (rule.resetTo = '1')), /a reset does not leave it/],
    [
      'a past that does not wait',
      (core) => registers(core).forEach((rule) => (rule.freeRunning = true)),
      /does not wait/,
    ],
    ['a target of another age', ({ sums }) => (sums[0].target.age = 9), /is not the sum .* step1/],
    [
      'another sum as the proof of a range',
      ({ words }) => words.find((word) => word.provedAs).provedAs.pop(),
      /from which/,
    ],
  ])('the certificate: %s', (_, change, message) => {
    const design = parsed(file);
    const core = certificateOf(signalCores(design)).analysis;
    change(core);
    const { sums, widths } = checkCertificate(core, design, 'analysis');
    expect(sums.failure ?? widths.failure).toMatch(message);
  });
});

test('a window that reads the past of a free-running register is found out', () => {
  const design = parsed(
    designFile([step(1, 1, -2, [1, 1, 1])], { inputWidth: 6, boundary: 'zero', target: 'generic' }),
  );
  const core = certificateOf(signalCores(design)).analysis;
  const byName = new Map(core.words.map((word) => [word.name, word]));
  const pasts = core.words.flatMap(({ rule, stage }) =>
    (rule.is === 'choice' ? rule.terms : []).map(({ word }) => byName.get(word)).filter((word) => word.stage === stage),
  );
  pasts.findLast(({ rule }) => rule.is === 'register').rule.freeRunning = true;
  expect(checkCertificate(core, design, 'analysis').widths.failure).toMatch(/does not wait for a beat/);
});

test('the certificate of a long sum in another order can be read back', () => {
  const taps = Array.from({ length: 40 }, (_, k) => 2 ** (k % 5));
  const file = designFile([step(1, 1, -20, taps, 6, 32)], { inputWidth: 4, target: 'generic' });
  const { analysis } = readCertificate(join(emitted(file).folder, CERTIFICATE));
  const { sums, widths } = checkCertificate(analysis, parsed(file), 'analysis');
  expect([sums.failure, widths.failure]).toEqual([undefined, undefined]);
});

test('a damaged certificate is refused with its place, and a missing one is made afresh', async () => {
  const { folder } = emitted(BANK);
  editCertificate(folder, (_, word) => (word('even').name = 'even; endmodule'));
  await expect(prove(folder)).rejects.toThrow(/certificate\.json:1:\d+: .*name is .*; it must be a name/);
  rmSync(join(folder, CERTIFICATE));
  expect((await prove(folder)).passed).toBe(true);
});

test('the assertions lint clean, never reach synthesis, and fail verify when a word leaves its range', async () => {
  const { folder: cwd } = emitted(BANK);
  expect(execute('verilator', ['--lint-only', '-Wall', '-DLIFTGEN_ASSERTIONS', CORE], { cwd })).toEqual(SILENT);
  const yosys = execute('yosys', ['-p', `read_verilog -ppdump -DLIFTGEN_ASSERTIONS ${CORE}`], { cwd });
  const ghdl = execute('ghdl', ['--synth', '--std=93', `${CORE}hd`, '-e', 'bank_analysis'], { cwd });
  for (const { stdout } of [yosys, ghdl]) {
    expect(stdout).toContain('step1_x5');
    expect(stdout).not.toMatch(/assert|left its range/);
  }

  edit(cwd, CORE, /(check\("step1_x5".*)635/, '$1634');
  edit(cwd, `${CORE}hd`, /(check\("step1_x5".*)635/, '$1634');
  for (const sim of ['icarus', 'ghdl']) {
    const { summary } = await verify(cwd, { sim, until: 'analysis/impulses' });
    expect(summary).toMatch(/FAIL.*\n.*an assertion failed in bank_analysis: step1_x5 left its range/);
  }
});
