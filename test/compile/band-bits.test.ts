// hardware.headroomBits and hardware.fractionBits, from the design file to the cores and the C model.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { imageCores } from '../../src/compile/compile.js';
import { analyseImage } from '../../src/model/image/transform.js';
import { bandsOf } from '../../src/model/run.js';
import { emit } from '../../src/commands/emit.js';
import { run } from '../../src/commands/run.js';
import { anyChannelFile } from '../fixtures/channels.js';
import { anyDesignFile, anyTreeFile, designFile, LEGALL_STEPS, parsed, withHardware } from '../fixtures/signals.js';
import { expectBitTrueC } from '../emit/c-checks.js';
import { emitted, expectNoWarning, expectPass } from '../emit/checks.js';
import { expectBitTrueImageC, expectModelFrames } from '../emit/image-checks.js';
import { imageFile, jpeg2000File } from '../fixtures/images.js';
import { inFullRun, tempFolder } from '../support.js';
import { expectModelBeats } from './agreement.js';

const treeFile = (hardware, preShift) => ({
  ...designFile(LEGALL_STEPS, hardware, preShift),
  transform: { levels: 3 },
});
const widthsOf = (lanes) => lanes.map(({ width }) => width);

/** A manifest whose bands have their headroom, so that stimuli fill it. */
const withHeadroom = (manifest, bits) => ({
  ...manifest,
  bands: manifest.bands.map((band) => ({ ...band, width: band.width + bits })),
});

describe('headroomBits', () => {
  it('widens the synthesis input, and keeps the two cores pluggable across a byte boundary', () => {
    const design = parsed(designFile(LEGALL_STEPS, { inputWidth: 14, headroomBits: 3 }));
    const { analysis, synthesis } = productOf(design).manifest;
    expect(widthsOf(analysis.outputs)).toEqual([15, 15]);
    expect(widthsOf(synthesis.inputs)).toEqual([18, 18]);
    expect(analysis.outputs.map(({ lsb }) => lsb)).toEqual([0, 24]);
    expect(synthesis.inputs.map(({ lsb }) => lsb)).toEqual([0, 24]);
  });

  it('is refused beside a narrowed band that would pass 64 bits', () => {
    expect(() => parsed(designFile([], { narrowOutput: { width: 60 }, headroomBits: 5 }))).toThrow(/headroomBits/);
  });
});

describe('fractionBits', () => {
  const signal = Array.from({ length: 40 }, (_, i) => BigInt(((i * 7919) % 251) - 125));

  it("is a preShift of a tree's first level alone", () => {
    const spelledOut = { ...treeFile({}, 5), deeperLevels: [{ preShift: 1, steps: LEGALL_STEPS }] };
    const wanted = bandsOf(parsed(spelledOut), signal);
    expect(bandsOf(parsed(treeFile({ fractionBits: 4 }, 1)), signal)).toEqual(wanted);
    expect(run(treeFile({ fractionBits: 4 }, 1), signal).bands).toEqual(wanted);
  });

  it('scales an image once, whatever its levels', () => {
    const frame = { size: [8, 5], samples: Float64Array.from(signal, Number) };
    const scaled = { ...frame, samples: frame.samples.map((pixel) => 8 * pixel) };
    const design = parsed(jpeg2000File(3, { fractionBits: 3 }));
    expect(analyseImage(design, frame)).toEqual(analyseImage(parsed(jpeg2000File(3)), scaled));
    expect(widthsOf(imageCores(design).bands)).toEqual(
      widthsOf(imageCores(parsed(jpeg2000File(3, { inputWidth: 11 }))).bands),
    );
  });
});

describe('both keys', () => {
  const bits = fc.record({
    headroomBits: fc.integer({ min: 0, max: 9 }),
    fractionBits: fc.integer({ min: 0, max: 6 }),
  });

  it('give the model’s beats in any design for signals', () => {
    const files = fc.oneof(anyDesignFile(), anyTreeFile(2), anyChannelFile);
    const rest = fc.record({
      boundary: fc.constantFrom('none', 'clamp'),
      narrowOutput: fc.constantFrom(undefined, { width: 7, shift: 1 }),
    });
    fc.assert(
      fc.property(files, bits, rest, (file, bits, rest) =>
        expectModelBeats(withHardware(file, { ...bits, ...rest }), [1, 4, 9, 16]),
      ),
      { seed: 1, numRuns: 12 },
    );
  });

  it('give the model’s frames, and a bit-true C model, for an image', () => {
    const file = imageFile(LEGALL_STEPS, { levels: 2 }, { headroomBits: 5, fractionBits: 2, maxWidth: 12 }, 1);
    const design = parsed(file);
    const { folder, manifest } = emit(file, { out: tempFolder() });
    expectModelFrames(design, imageCores(design), withHeadroom(manifest, 5));
    expectBitTrueImageC(folder, design, withHeadroom(manifest, 5));
  });

  it.each(['none', ...inFullRun('mirror')])('give a bit-true C model of a tree with boundary %s', (boundary) => {
    const file = treeFile({ boundary, inputWidth: 9, headroomBits: 4, fractionBits: 2 });
    const { folder, manifest } = emit(file, { out: tempFolder() });
    expectBitTrueC(folder, parsed(file), manifest);
  });

  it.each([
    ['frames', designFile(LEGALL_STEPS, { boundary: 'mirror', inputWidth: 12, headroomBits: 3, fractionBits: 2 })],
    ...inFullRun(
      ['a tree', treeFile({ inputWidth: 9, headroomBits: 4, fractionBits: 2, samplesPerBeat: 1 })],
      ['an image', jpeg2000File(2, { headroomBits: 5, fractionBits: 2, maxWidth: 12 })],
    ),
  ])('pass the benches for %s', async (_, file) => {
    const product = emitted(file);
    expectNoWarning(product);
    await expectPass(product, 'icarus');
    for (const simulator of inFullRun('ghdl')) await expectPass(product, simulator);
  });
});
