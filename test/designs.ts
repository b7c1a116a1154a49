// Design files for tests: awkward ones written by hand, and random ones.
import fc from 'fast-check';
import { parseDesign } from '../src/formats/design-file.js';
import { sourceOf } from '../src/formats/source.js';

export const step = (target, sign, first, taps, shift = 0, offset = 0) => ({
  ...{ target, source: 1 - target, sign },
  ...{ first, taps, shift, offset },
});

export const designFile = (steps, hardware = {}, preShift = 0) => ({
  ...{ format: 1, name: 'bank', preShift, steps },
  hardware: { inputWidth: 16, ...hardware },
});

/** A warning fails the test: it would mean that a stored graph was dropped, and so is not tested. */
export const parsed = (file) =>
  parseDesign(sourceOf(file, 'the design'), (warning) => {
    throw new Error(warning);
  });

export const LEGALL_STEPS = [step(1, -1, 0, [1, 1], 1), step(0, 1, -1, [1, 1], 2, 2)];

/** The taps that a stored graph gives one of its inputs, oldest first, worked out without the product's code. */
export function tapsOf({ adders, output }, input = 0, inputs = 1) {
  const nodes = Array.from({ length: inputs }, (_, i) => [Number(i === input)]);
  for (const terms of [...adders, [output]]) {
    const total = Array(Math.max(...terms.map(([node, , delay]) => nodes[node].length + delay))).fill(0);
    for (const [node, scale, delay] of terms) nodes[node].forEach((weight, k) => (total[k + delay] += scale * weight));
    nodes.push(total);
  }
  return nodes.at(-1).reverse();
}

/** A step with a graph written as `node*scale@delay + ...`, an adder to a string; the last string is the output. */
function graphStep(target, sign, first, shift, offset, ...sums) {
  const terms = sums.map((sum) => sum.split(' + ').map((term) => term.split(/[*@]/).map(Number)));
  const graph = { adders: terms.slice(0, -1), output: terms.at(-1)[0] };
  return { ...step(target, sign, first, tapsOf(graph), shift, offset), graph };
}

/** Half of an allpass predicts the odd samples, after a whole one has updated the even ones. */
export const ALLPASS_STEPS = [
  { ...step(0, 1, -1, [256, 122, -24, 8], 8, 128), feedback: [122, -24, 8] },
  { ...step(1, -1, 0, [256, 122, -24, 8], 9, 256), feedback: [244, -48, 16], guardBits: 2 },
];

const manySteps = Array.from({ length: 12 }, (_, i) => step(i % 2, i % 3 ? 1 : -1, 0 - (i % 2), [3, i - 5], 4, i));

export const AWKWARD = {
  'no steps': designFile([], { inputWidth: 5 }),
  'twelve steps': designFile(manySteps, { inputWidth: 10 }),
  'one-sided steps': designFile([step(1, -1, 3, [5, -2], 2, 1), step(0, 1, -7, [1, 0, 3], 3, 4)]),
  'zero taps and a repeated target': designFile([
    step(1, 1, -2, [0, 0, 7, 0, 0, -7, 0], 3, 7),
    step(0, 1, 0, [0, 0], 1, 1),
    step(1, -1, 1, [-4, -12], 1, 1),
    step(1, -1, 0, [-3, -5], 4, 3),
  ]),
  'two bits': designFile([...LEGALL_STEPS, step(1, 1, 0, [1], 6, 32), step(0, -1, 0, [1], 9)], { inputWidth: 2 }),
  '32 bits and sums past 64': designFile(
    [step(1, -1, -1, [2 ** 40 + 5, -(2 ** 47) + 1], 46, 2 ** 45 + 1), step(0, 1, 0, [123456789, 3], 20, 2 ** 19)],
    { inputWidth: 32 },
    4,
  ),
  'preShift, wrap and no backpressure': designFile(
    [step(1, -1, -1, [-1, 9, 9, -1], 4, 8), step(0, 1, -1, [64, 192], 2, 2)],
    { inputWidth: 9, overflow: 'wrap', backpressure: false },
    3,
  ),
  'recursive steps': designFile(
    [
      ALLPASS_STEPS[1],
      // Every term is negative, and nothing is left to subtract them from.
      { ...step(0, 1, -2, [-3, -1], 3, 5), feedback: [0, 4] },
      { ...step(1, 1, 1, [5], 4, 0), feedback: [-13], guardBits: 1 },
    ],
    { inputWidth: 11 },
    1,
  ),
  'sums shared across delays': designFile([
    // A pair of neighbours, used at three delays.
    graphStep(1, -1, -3, 5, 16, '0*1@0 + 0*1@1', '1*-1@0 + 1*8@2', '2*1@0 + 1*-1@4', '3*1@0 + 2*2@1', '4*1@0'),
    // Mirrored taps added first, as in the direct form.
    graphStep(0, 1, -4, 6, 32, '0*1@0 + 0*1@7', '0*1@3 + 0*1@4', '2*16@0 + 2*1@0', '3*1@0 + 1*-2@0', '4*1@0'),
  ]),
  'cascades and common factors': designFile(
    [
      // (1 + z)^3 times 5, with a sign and a power of two left on every level.
      graphStep(1, 1, -1, 9, 3, '0*-2@0 + 0*-2@1', '1*1@0 + 1*1@1', '2*-1@0 + 2*-1@1', '3*4@0 + 3*1@0', '4*-2@0'),
      // 3 + 7 halved, taps that cancel (1 + z)(1 − z), and an adder that nothing reads.
      graphStep(
        ...[0, -1, 0, 4, 8, '0*2@0 + 0*1@0', '0*8@0 + 0*-1@0', '1*0.5@0 + 2*0.5@0'],
        ...['3*1@0 + 3*1@1', '4*1@0 + 4*-1@1', '5*1@3 + 0*1@0', '5*1@0'],
      ),
    ],
    { inputWidth: 12 },
  ),
};

const sign = fc.constantFrom(1, -1);
const between = (min, max) => fc.integer({ min, max });

const anyTerm = fc.tuple(fc.nat(), sign, between(0, 4), fc.constantFrom(0, 0, 0, 1, 1, 2, 4));

/** Any wiring at all, mostly of the latest nodes. An even sum is halved. */
const anyGraph = fc
  .tuple(fc.array(fc.tuple(anyTerm, anyTerm), { minLength: 1, maxLength: 6 }), sign, between(0, 2))
  .map(([sums, outputSign, outputShift]) => {
    const adders = [];
    for (const terms of sums) {
      const node = (pick) => (pick % 2 ? adders.length : (pick >> 1) % (adders.length + 1));
      const adder = terms.map(([pick, sign, shift, delay], i) => [node(pick), sign * 2 ** shift, i ? delay : 0]);
      const taps = tapsOf({ adders: [...adders, adder], output: [adders.length + 1, 1, 0] });
      const halve = taps.every((tap) => tap % 2 === 0);
      adders.push(adder.map(([node, scale, delay]) => [node, halve ? scale / 2 : scale, delay]));
    }
    return { adders, output: [adders.length, outputSign * 2 ** outputShift, 0] };
  })
  .filter((graph) => tapsOf(graph).at(-1) !== 0);

function anyStep(tapBits) {
  const taps = fc.array(fc.oneof(between(-3, 3), between(1 - 2 ** tapBits, 2 ** tapBits - 1)), {
    minLength: 1,
    maxLength: 5,
  });
  const sum = fc.oneof(
    taps.map((taps) => ({ taps })),
    anyGraph.map((graph) => ({ taps: tapsOf(graph), graph })),
  );
  return fc
    .tuple(between(0, 1), sign, between(-6, 3), sum, between(0, tapBits + 2), between(0, 8))
    .map(([target, sign, first, sum, shift, eighths]) => {
      const offset = Math.min(2 ** shift - 1, Math.floor((eighths * 2 ** shift) / 8));
      return { ...step(target, sign, first, [], shift, offset), ...sum };
    });
}

export function anyDesignFile(tapBits = 8) {
  const hardware = fc.record({
    inputWidth: fc.oneof(between(2, 5), between(2, 32)),
    overflow: fc.constantFrom('saturate', 'wrap'),
    backpressure: fc.boolean(),
  });
  return fc
    .tuple(fc.array(anyStep(tapBits), { maxLength: 5 }), hardware, fc.constantFrom(0, 0, 1, 5))
    .map(([steps, hardware, preShift]) => designFile(steps, hardware, preShift));
}

/** Any wiring of a source and of w. The shift is the least that keeps the loop well inside the unit circle, or more. */
const anyLoop = fc
  .tuple(fc.array(fc.tuple(anyTerm, anyTerm), { minLength: 1, maxLength: 6 }), sign, between(0, 2), fc.boolean())
  .map(([sums, outputSign, spare, keepsGraph]) => {
    const adders = sums.map((terms, i) =>
      terms.map(([pick, sign, shift, delay], k) => [
        k ? pick % (i + 2) : i + 1,
        sign * 2 ** shift,
        delay * ((pick >> 4) % 2),
      ]),
    );
    const graph = { adders, output: [adders.length + 1, outputSign, 0] };
    const feedback = tapsOf(graph, 1, 2)
      .reverse()
      .map((weight) => 0 - weight);
    const shift = Math.ceil(Math.log2(1 + 1.1 * feedback.reduce((total, a) => total + Math.abs(a), 0))) + spare;
    return { taps: tapsOf(graph, 0, 2), feedback, shift, ...(keepsGraph && { graph }) };
  })
  .filter(({ taps, feedback }) => taps.at(-1) !== 0 && feedback.some((a) => a !== 0));

const anyRecursiveStep = fc
  .tuple(anyStep(4), anyLoop, between(0, 8), between(0, 3))
  .map(([base, loop, eighths, guardBits]) => {
    const offset = Math.min(2 ** loop.shift - 1, Math.floor((eighths * 2 ** loop.shift) / 8));
    return { ...step(base.target, base.sign, base.first, [], 0, offset), ...loop, guardBits };
  });

export const anyRecursiveFile = () =>
  fc
    .tuple(anyDesignFile(), fc.array(anyRecursiveStep, { minLength: 1, maxLength: 2 }))
    .map(([file, [first, ...rest]]) => ({ ...file, steps: [...rest, ...file.steps.slice(0, 1), first] }));

export const withHardware = (file, hardware) => ({ ...file, hardware: { ...file.hardware, ...hardware } });

export const anyBoundary = fc.constantFrom('mirror', 'clamp', 'zero');

/** The decimation of each band of a packet tree. */
export function anyBands(levels, factor = 1) {
  if (factor === 2 ** levels) return fc.constant([factor]);
  const halves = fc.tuple(anyBands(levels, 2 * factor), anyBands(levels, 2 * factor)).map((both) => both.flat());
  return factor === 1 ? halves : fc.oneof(fc.constant([factor]), halves, halves);
}

/** A packet tree whose first levels have ladders of their own. */
export const anyTreeFile = (levels) =>
  fc
    .tuple(
      fc.array(fc.oneof(anyDesignFile(4), anyDesignFile(4), anyRecursiveFile()), { minLength: 1, maxLength: 3 }),
      anyBands(levels),
    )
    .map(([[file, ...others], bands]) => ({
      ...file,
      transform: { bands },
      deeperLevels: others
        .slice(0, Math.log2(Math.max(...bands)) - 1)
        .map(({ steps, preShift }) => ({ steps, preShift })),
    }));
