import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { imageCores } from '../../src/compile/compile.js';
import { pointsIn } from '../../src/ladder/image/lattices.js';
import { ramBitsOf } from '../../src/netlist/counts.js';
import { emit } from '../../src/commands/emit.js';
import { synth } from '../../src/commands/synth.js';
import { parsed } from '../fixtures/signals.js';
import { drawImage } from '../product/soak/draws.js';
import { fullRunTest, execute, inFullRun, tempFolder } from '../support.js';
import { expectModelFrames, failuresOf } from '../emit/image-checks.js';
import { designed, jpeg2000File } from '../fixtures/images.js';
import { lowBandByOpenJpeg, midRangeFrame, OPENJPEG_SIZES, writePgm } from '../model/openjpeg.js';

/** The samples that these vectors want on tdest 0. */
function lowBandIn(vectors, { analysis }) {
  const bits = 8 * Math.ceil(analysis.outputs[0].width / 8);
  const above = bits + analysis.sidebands.outputs.slice(0, -1).reduce((total, { width }) => total + width, 0);
  const buses = [...[...vectors.lines('outputs')].join('').matchAll(/ (\w+)\n/g)].map(([, hex]) => BigInt(`0x${hex}`));
  return buses.filter((bus) => bus >> BigInt(above) === 0n).map((bus) => Number(BigInt.asIntN(bits, bus)) + 128);
}

/** A script for frames of these sizes, whose low band must be OpenJPEG's. */
function heldToOpenJpeg(builder, sizes) {
  const path = join(tempFolder(), 'in.pgm');
  const { levels } = builder.design.image;
  const script = { route: 'analysis', name: 'openjpeg', testFrames: sizes.map((size) => midRangeFrame(size, 8)) };
  const wanted = sizes.flatMap((size) => lowBandByOpenJpeg(writePgm(path, size, 8), levels).pixels);
  expect(lowBandIn(builder.vectors(script), builder.manifest)).toEqual(wanted);
  return script;
}

const emitJpeg2000 = (levels) =>
  emit(jpeg2000File(levels, { maxWidth: 119, unsignedInput: true }), { out: tempFolder() }).folder;

test.each([[1, [9, 131]], [2, [17, 16]], [4, [17, 16]], ...inFullRun([5, [64, 33]])])(
  "the RTL of %i levels gives OpenJPEG's low band",
  async (levels, size) => {
    expect(await failuresOf(emitJpeg2000(levels), 'icarus', (builder) => [heldToOpenJpeg(builder, [size])])).toEqual(
      [],
    );
  },
);

test("the RTL of 3 levels gives OpenJPEG's low band, and rebuilds every size to 12 x 12 under stalls", async () => {
  // A stride that shares no factor with 144 puts unlike sizes side by side.
  const sizes = pointsIn([12, 12]).map((_, i, points) => points[(i * 55) % 144].map((side) => side + 1));
  const failures = await failuresOf(emitJpeg2000(3), 'verilator', (builder) => [
    heldToOpenJpeg(builder, OPENJPEG_SIZES),
    ...['analysis', 'synthesis', 'chain'].map((route) => ({
      route,
      name: 'sizes',
      idles: true,
      stalls: true,
      testFrames: sizes.map((size) => builder.noise(route, size)),
    })),
    { route: 'chain', name: 'full', testFrames: [builder.noise('chain', [119, 140])] },
  ]);
  expect(failures).toEqual([]);
});

test.each([
  [4, 'a field that fills one phase of a line'],
  [9, 'a line that is ready only after the output'],
  [47, 'a tap that looks back, and must know the end'],
  [54, 'a write that lags more than its octave'],
])('draw %i has %s', (seed) => {
  const design = parsed(drawImage(seed));
  const cores = imageCores(design);
  expectModelFrames(design, cores, productOf(design).manifest, [
    [1, 1],
    [7, 6],
  ]);
});

fullRunTest('an allpass of the second level feeds back within a line', async () => {
  const keys = {
    response: { passbandEdge: 0.25, stopbandDb: 18 },
    structure: { recursive: true, forms: ['allpass', 'allpass'] },
  };
  const design = parsed(await designed({ ...keys, search: { effort: 'quick' } }, { lattice: 'quincunx', levels: 2 }));
  const cores = imageCores(design);
  expect(cores.analysis.loopDepth).toBeGreaterThan(0);
  expectModelFrames(design, cores, productOf(design).manifest, [
    [1, 2],
    [9, 7],
  ]);
});

test.each([['jpeg2000-5/3', 3], ...inFullRun(['vc2-6', 5], ['ccsds-9/7', 7])])(
  'a level of %s buffers %i lines',
  async (wavelet, lines) => {
    const { analysis, synthesis } = imageCores(parsed(await designed(wavelet, { dimensions: 2 }, { maxWidth: 8192 })));
    for (const core of [analysis, synthesis]) {
      const rams = core.words.filter(({ operation, width }) => operation.kind === 'ram' && width > 0);
      expect(rams.map(({ operation }) => operation.depth)).toEqual(Array(lines).fill(8192));
      expect(ramBitsOf(core)).toBe(8192 * rams.reduce((bits, { width }) => bits + width, 0));
    }
  },
);

test('Yosys maps the line buffers to block RAM, and GHDL synthesises them', async () => {
  const { folder, manifest } = emit(jpeg2000File(1, { maxWidth: 512 }), { out: tempFolder() });
  for (const { rams, flipFlops, dsps } of (await synth(folder, { target: ['ice40'], seeds: 0 })).results) {
    expect(rams).toBeGreaterThanOrEqual(3);
    expect(flipFlops).toBeLessThan(1000);
    expect(dsps).toBe(0);
  }
  const { status, stderr } = execute('ghdl', ['--synth', ...manifest.analysis.vhdl, '-e', manifest.analysis.top], {
    cwd: folder,
  });
  expect([status, stderr.match(/found RAM/g)?.length]).toEqual([0, 3]);
});

test.each([
  [
    'a queue half as deep',
    'synthesis',
    /(level1_queue_(?:read|write)_at == \d+'d)(\d+)/g,
    (_, lead, most) => `${lead}${most >> 1}`,
    'chain/widest',
  ],
  ['no check of tlast', 'analysis', /\(beat_due && last && !last_due\)/, "1'b0", 'analysis/faults'],
  ['a size that is not held', 'analysis', /(scan_x_length += )frame_width/, '$1given_width', 'analysis/noise'],
])('the stimuli catch %s', async (_, role, pattern, mutant, stimulus) => {
  const { folder, manifest } = emit(jpeg2000File(2, { maxWidth: 24 }), { out: tempFolder() });
  const path = join(folder, manifest[role].verilog[0]);
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, text.replace(pattern, mutant));
  expect(text).toMatch(new RegExp(pattern.source));
  const [route, name] = stimulus.split('/');
  const failures = await failuresOf(folder, 'icarus', (builder) =>
    builder.usual(route).filter((script) => script.name === name),
  );
  expect(failures).toEqual([expect.stringContaining(`${stimulus}: beat`)]);
});
