// An offset that is one off changes a sample once in 2^shift. The ties must show it, by the golden model's own word.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { bandGrids } from '../../src/ladder/tree.js';
import { seededRandom } from '../../src/math/random.js';
import { analyseImage, synthesiseImage } from '../../src/model/image/transform.js';
import { analyse, deinterleave, synthesise } from '../../src/model/model.js';
import { leastResidue } from '../../src/verify/ties/congruence.js';
import { imageTies } from '../../src/verify/ties/images.js';
import { signalTies } from '../../src/verify/ties/signals.js';
import { parsed } from '../fixtures/signals.js';

const ROLES = ['analysis', 'synthesis'];

const step = (target, first, taps, shift, more = {}) => ({
  target,
  source: 1 - target,
  sign: target ? -1 : 1,
  first,
  taps,
  shift,
  offset: 2 ** (shift - 1),
  ...more,
});
const Q16 = [step(1, 0, [28378, 4391], 16), step(0, -1, [-4390, 28377], 16)];
const Q23 = [
  step(1, 0, [3632381, 562049], 23),
  step(0, -1, [-561923, 3632257], 23),
  step(1, -1, [110503, -1299709, 777781], 23),
];
const Q40 = [step(1, -1, [-61234567891, 613579246803, 598765432111, -70246813579], 40), Q16[1]];
const fileOf = (steps, more = {}, hardware = {}) => ({
  format: 1,
  name: 'ties',
  steps,
  ...more,
  hardware: { inputWidth: 16, ...hardware },
});

/** The files in which one offset is one less, or `rise` more: a sum of scaled inputs has no values in between. */
function* faultsOf(file, rise = 1) {
  const text = JSON.stringify(file);
  for (const { 1: offset, index } of text.matchAll(/"offset":(\d+)/g)) {
    for (const error of [-1, rise]) {
      const rest = text.slice(index).replace(offset, String(Number(offset) + error));
      yield [`${error} at ${text.slice(index - 40, index)}`, parsed(JSON.parse(text.slice(0, index) + rest))];
    }
  }
}

function signalAnswer(design, role, samples) {
  const tracks =
    role === 'analysis'
      ? analyse(design, deinterleave(samples, design.ladder.channels))
      : synthesise(
          design,
          bandGrids(design).map(({ start, stride }) => ({
            first: 0,
            samples: samples.filter((_, place) => place % stride === start),
          })),
        );
  return tracks.map((track) => track.samples.join()).join(';');
}

describe.each(ROLES)('the ties of %s', (role) => {
  test.each([
    ['shift 16 on 12 bits', fileOf(Q16, {}, { inputWidth: 12 })],
    ['shift 23', fileOf(Q23)],
    ['shift 40', fileOf(Q40)],
    ['frames', fileOf(Q23, {}, { boundary: 'mirror' })],
    ['a tree', fileOf(Q16, { transform: { levels: 3 }, deeperLevels: [{ steps: Q23 }, { steps: Q16 }] })],
    ['a full tree', fileOf(Q16, { transform: { levels: 2, split: 'all' }, deeperLevels: [{ steps: Q23 }] })],
    ['fraction bits', fileOf([...Q16, step(1, 0, [9001, -7333], 16)], { preShift: 5 }), 32],
    ['narrowed bands', fileOf(Q16, {}, { narrowOutput: { width: 14, shift: 4 } }), 16],
    ['a loop', fileOf([step(1, 0, [16384, 5471], 14, { feedback: [5471] }), Q16[1]])],
    ['three channels', fileOf([{ ...Q23[0], target: 2, source: 1 }, Q23[1]], { transform: { channels: 3 } })],
  ])('show every offset that is one off: %s', (_, file, rise = 1) => {
    const design = parsed(file);
    const width = design.hardware.inputWidth + (role === 'synthesis' ? design.ladder.preShift : 0);
    const ties = [...signalTies(design, role, () => width, seededRandom(1))];
    expect(ties.flat().every((sample) => BigInt.asIntN(width, sample) === sample)).toBe(true);
    const missed = [...faultsOf(file, rise)].filter(([, faulty]) =>
      ties.every((tie) => signalAnswer(faulty, role, tie) === signalAnswer(design, role, tie)),
    );
    expect(missed.map(([fault]) => fault)).toEqual([]);
  });

  const mask = (weights) =>
    weights.map((weight, i) => ({
      weight,
      at: [
        [
          [1, 0],
          [-1, 0],
          [0, 1],
          [0, -1],
        ][i],
      ],
    }));
  const masked = (target, weights) => ({ target, sign: 1, mask: mask(weights), shift: 20, offset: 2 ** 19 });
  test.each([
    ['separable', fileOf(Q16, { transform: { dimensions: 2, levels: 3 } }, { inputWidth: 12 })],
    ['narrow', fileOf(Q16, { transform: { dimensions: 2 } }, { inputWidth: 12, maxWidth: 4 })],
    [
      'quincunx',
      fileOf(
        [masked(1, [-262111, -250007, -270001, -261007]), masked(0, [131071, 130003, 127031, 140009])],
        { transform: { dimensions: 2, lattice: 'quincunx', levels: 2 } },
        { inputWidth: 10 },
      ),
    ],
  ])('show it in an image: %s', (_, file) => {
    const design = parsed(file);
    const widths = productOf(design).manifest.bands.map(({ width }) => width);
    const ties = [...imageTies(design, role, widths, seededRandom(1))];
    const answer = (own, frame) => (role === 'analysis' ? analyseImage : synthesiseImage)(own, frame).samples.join();
    const showing = [...faultsOf(file)].map(
      ([, faulty]) => ties.filter((tie) => answer(faulty, tie) !== answer(design, tie)).length,
    );
    // Each level, and each axis of a separable one, has adders of its own.
    const copies = design.image.levels * (design.image.lattice ? 1 : 2);
    expect(Math.min(...showing)).toBeGreaterThanOrEqual(copies);
  });
});

test('a congruence gets the least residue that any values give', () => {
  const weight = fc.bigInt({ min: -5000n, max: 5000n });
  fc.assert(
    fc.property(weight, weight, weight, (a, b, constant) => {
      const residueOf = ([x, y]) => BigInt.asUintN(11, a * x + b * y + constant);
      const values = Array.from({ length: 41 }, (_, i) => BigInt(i - 20));
      const least = Math.min(...values.flatMap((x) => values.map((y) => Number(residueOf([x, y])))));
      const found = leastResidue({ weights: [a, b], constant, bits: 11, limit: 20n }, seededRandom(1));
      expect(found.every((value) => values.includes(value))).toBe(true);
      expect(Number(residueOf(found))).toBe(least);
    }),
    { seed: 1, numRuns: 100 },
  );
});
