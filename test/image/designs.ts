// Designs for images: named ones, and random ones.
import fc from 'fast-check';
import { cosetPoints, latticeOf, plus, pointsIn } from '../../src/ladder/image/lattices.js';
import { design } from '../../src/commands/design.js';
import { anyBoundary, anyDesignFile, designFile, LEGALL_STEPS } from '../designs.js';
import { tempFolder } from '../support.js';

export const imageFile = (steps, transform, hardware = {}, preShift = 0) => ({
  ...designFile(steps, { inputWidth: 8, ...hardware }, preShift),
  transform: { dimensions: 2, ...transform },
});

export const jpeg2000File = (levels, hardware) => imageFile(LEGALL_STEPS, { levels, firstPass: 'columns' }, hardware);

/** The design file of a wavelet's name or of a spec's own keys. */
export async function designed(keys, transform, hardware = {}) {
  const spec = { name: 'bank', ...(typeof keys === 'string' ? { wavelet: keys } : keys), transform };
  const planes = transform.dimensions === 3 ? { maxWidth: 9, maxHeight: 8 } : {};
  const result = await design({ ...spec, hardware: { inputWidth: 8, ...planes, ...hardware } }, { out: tempFolder() });
  return JSON.parse(JSON.stringify(result.design));
}

const between = (min, max) => fc.integer({ min, max });
const rounding = (most) =>
  fc.tuple(between(0, most), between(0, 8)).map(([shift, eighths]) => ({
    shift,
    offset: Math.min(2 ** shift - 1, Math.floor((eighths * 2 ** shift) / 8)),
  }));

function anyMask(points, most) {
  const ring = fc.record({
    weight: fc.oneof(between(1, 3), between(-40, 40).filter(Boolean)),
    at: fc.array(fc.constantFrom(...points), { minLength: 1, maxLength: 3 }),
  });
  return fc.array(ring, { minLength: 1, maxLength: most });
}

function anyMaskStep(lattice) {
  const reach = lattice.period.length > 2 ? 1 : 2;
  const around = pointsIn(lattice.period.map(() => 2 * reach + 1)).map((point) => point.map((at) => at - reach));
  const loop = fc.record({
    feedback: fc.constantFrom([5], [-7], [3, 2], [0, -4]),
    along: fc.constantFrom([1, 1], [-1, 1], [0, 2], [2, 0]),
  });
  const isQuincunx = lattice === latticeOf('quincunx');
  const prefilter = fc
    .tuple(
      anyMask(
        around.filter((at) => lattice.cosetOf(at) === 0),
        2,
      ),
      rounding(4),
      isQuincunx ? fc.option(loop, { freq: 3 }) : fc.constant(null),
    )
    .map(([mask, rounded, looped]) => ({ mask, ...rounded, ...(looped && { ...looped, shift: 4 }) }));
  return between(0, lattice.cosets - 1).chain((target) => {
    const others = around.filter((at) => lattice.cosetOf(plus(cosetPoints(lattice)[target], at)) !== target);
    const prefilters = fc.oneof(fc.constant([]), fc.constant([]), fc.array(prefilter, { minLength: 1, maxLength: 2 }));
    return fc
      .tuple(fc.constantFrom(1, -1), anyMask(others, 3), rounding(7), prefilters)
      .map(([sign, mask, rounded, prefilters]) => ({ target, sign, prefilters, mask, ...rounded }));
  });
}

const anyLatticeFile = fc
  .constantFrom('quincunx', 'quincunx', 'square', 'triangular-face', 'hexagonal', 'face-centred')
  .chain((name) => {
    const lattice = latticeOf(name);
    const [dimensions, mayMirror] = [lattice.period.length, lattice.period.every((length) => length === 2)];
    return fc
      .tuple(
        fc.array(anyMaskStep(lattice), { minLength: 1, maxLength: 3 }),
        between(1, lattice.levelsAnOctave ? lattice.levelsAnOctave + 1 : 1),
        mayMirror ? anyBoundary : fc.constantFrom('clamp', 'zero'),
        fc.record({ inputWidth: between(2, 12), overflow: fc.constantFrom('saturate', 'wrap') }),
        between(0, 2),
      )
      .map(([steps, levels, boundary, hardware, preShift]) =>
        imageFile(steps, { dimensions, lattice: name, levels }, { ...hardware, boundary }, preShift),
      );
  });

const anySeparableFile = fc
  .tuple(
    anyDesignFile(3),
    between(1, 3),
    fc.constantFrom('rows', 'columns'),
    anyBoundary,
    between(2, 16),
    between(0, 3),
  )
  .map(([{ steps, hardware, preShift }, levels, firstPass, boundary, inputWidth, guardBits]) =>
    imageFile(
      steps
        .slice(0, 4 - levels + 1)
        .map((step, i) => ({ ...step, first: step.first % 3, ...(i === 1 && { guardBits }) })),
      { levels, firstPass },
      { inputWidth, boundary, overflow: hardware.overflow },
      preShift % 4,
    ),
  );

/** Some of them are refused: their samples outgrow the model, or a recursion would run against the raster. */
export const anyImageFile = fc
  .tuple(fc.oneof(anySeparableFile, anyLatticeFile), between(1, 24), between(1, 12))
  .map(([file, maxWidth, maxHeight]) => ({
    ...file,
    hardware: { ...file.hardware, maxWidth, maxHeight: maxHeight + (file.transform.dimensions > 2 ? 0 : 20) },
  }));
