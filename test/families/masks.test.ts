import { expect, test } from 'vitest';
import { nevilleSteps, predictorsOf } from '../../src/families/lattices/neville.js';
import { maskStepEntry } from '../../src/formats/mask-steps.js';
import { cosetPoints, latticeOf, plus, pointsIn } from '../../src/ladder/image/lattices.js';
import { momentLeaks } from '../../src/ladder/image/moments.js';
import { diamondFigures, firstLevel, magnitudesOf } from '../../src/ladder/image/response.js';
import { phoongSteps } from '../../src/families/lattices/phoong.js';
import { analyseImage } from '../../src/model/image/transform.js';
import { designSummary } from '../../src/report/summary.js';
import { parsed } from '../fixtures/signals.js';
import { designed, imageFile } from '../fixtures/images.js';
import { inFullRun } from '../support.js';

const ORDERS = [
  ['quincunx', 2, [2, 4, 6, 8]],
  ['square', 2, [2, 4, 6, 8]],
  ['triangular-edge', 2, [2, 4, 6]],
  ['triangular-face', 2, [2, 3, 5]],
  ['hexagonal', 2, [2, 4, 5, 6]],
  ['face-centred', 3, [2, 4]],
  ['checkerboard', 4, [2, 4]],
].flatMap(([lattice, dimensions, orders]) => orders.map((order) => [lattice, order, dimensions]));

const degreeOf = (power) => power.reduce((a, b) => a + b);
const moment = (taps, power) =>
  taps.reduce(
    (total, { weight, at }) =>
      total + at.reduce((term, x, axis) => term * BigInt(x) ** BigInt(power[axis]), BigInt(weight)),
    0n,
  );

/** The least degree of polynomial that the taps fail to predict at the origin. */
function orderOf(taps, denominator) {
  const powers = pointsIn(taps[0].at.map(() => 10)).sort((a, b) => degreeOf(a) - degreeOf(b));
  return degreeOf(powers.find((power) => moment(taps, power) !== (degreeOf(power) === 0 ? BigInt(denominator) : 0n)));
}

const tapsOf = ({ mask }) => mask.flatMap(({ weight, at }) => at.map((point) => ({ weight, at: point })));
const weightAt = (step, ...point) =>
  (tapsOf(step).find(({ at }) => at.join() === point.join())?.weight ?? 0) / 2 ** step.shift;

test.each(ORDERS)('the %s masks of order %i cancel polynomials up to it', (name, order, dimensions) => {
  const lattice = latticeOf(name, dimensions);
  const filters = predictorsOf(name, dimensions, order);
  filters.forEach(({ taps }, i) =>
    expect(taps.map(({ at }) => lattice.cosetOf(plus(cosetPoints(lattice)[i + 1], at)))).toEqual(taps.map(() => 0)),
  );
  expect(Math.min(...filters.map(({ taps, denominator }) => orderOf(taps, denominator)))).toBe(order);

  const isDyadic = filters.every(({ taps, denominator }) =>
    taps.every(({ weight }) => (weight * 2 ** 20) % denominator === 0),
  );
  const steps = nevilleSteps({ lattice: name, dimensions, orders: [order, order], tolerance: 0.01 }).map(maskStepEntry);
  const file = {
    ...imageFile(steps, { dimensions, lattice: name }, { maxWidth: 8, maxHeight: 8 }),
    bank: { name, order },
  };
  const reached = Math.min(...file.steps.slice(0, -1).map((step) => orderOf(tapsOf(step), 2 ** step.shift)));
  expect(reached).toBeGreaterThanOrEqual(isDyadic ? order : 1);
  const verdict = designSummary(parsed(file)).at(-1);
  expect(verdict).toMatch(
    reached < order
      ? new RegExp(`exactly. They leak [\\d.e-]+ of degree ${reached}`)
      : `up to degree ${order - 1} exactly.`,
  );
  // The low band is zero where another coset's wave aliases onto DC.
  const alias = { 'triangular-face': [2 / 3, -2 / 3], hexagonal: [1 / 2, 1] }[name] ?? Array(dimensions).fill(1);
  expect(magnitudesOf(firstLevel(parsed(file)))(alias.map((share) => share * Math.PI))[0]).toBeLessThan(
    isDyadic ? 1e-12 : 0.02,
  );
});

test("McClellan's transform gives Wei's quincunx coiflet, and takes the 5/3 to Neville's order 2", async () => {
  const [predict, update] = (await designed('coifman-4-2', { lattice: 'quincunx' })).steps;
  expect(
    [
      [1, 0],
      [-2, 1],
      [0, -3],
    ].map((at) => 128 * weightAt(predict, ...at)),
  ).toEqual([39, -3, -1]);
  expect([tapsOf(predict).length, orderOf(tapsOf(predict), 128), weightAt(update, 0, 1)]).toEqual([16, 4, 1 / 8]);
  const [legall, neville] = await Promise.all(
    ['spline-2-2', 'neville-2-2'].map((name) => designed(name, { lattice: 'quincunx' })),
  );
  expect(legall.steps.map((step) => weightAt(step, 1, 0))).toEqual(neville.steps.map((step) => weightAt(step, 1, 0)));
  await expect(designed('haar', { lattice: 'quincunx' })).rejects.toThrow(/step 1 is not symmetric/);
});

test('three steps balance the quincunx bands, and leak no more than the tolerance', async () => {
  const design = parsed(await designed('three-step-4-2', { lattice: 'quincunx' }));
  const at = (share) => magnitudesOf(firstLevel(design))([share * Math.PI, share * Math.PI]);
  for (const magnitude of at(0.5).slice(0, 2)) expect(magnitude).toBeCloseTo(1, 10);
  expect(Math.abs(20 * Math.log10(at(0)[0] / at(1)[1]))).toBeLessThan(0.1);
  expect(Math.max(at(0)[1], at(1)[0], momentLeaks(design, 0)[0])).toBeLessThanOrEqual(1e-3);
  expect(designSummary(design).at(-1)).toMatch(/leak [\d.e-]+ of degree 0/);
});

test("Phoong's FIR kernel gives the attenuations recomputed from his example 5.2", () => {
  const kernel = {
    form: 'fir',
    shift: 20,
    weights: [0.63, -0.193, 0.0972, -0.0526, 0.0272, -0.0144].map((v) => Math.round(v * 2 ** 20)),
  };
  const image = { dimensions: 2, levels: 1, lattice: 'quincunx' };
  const design = { ladder: { preShift: 0, steps: phoongSteps([kernel, kernel]) }, image, hardware: {} };
  // His first step makes the low band, and ours the high one.
  const { stopbandDb } = diamondFigures(design, { passbandEdge: [0.4, 0.4] });
  expect(stopbandDb[1]).toBeCloseTo(38.9, 0);
  expect(stopbandDb[0]).toBeCloseTo(29.3, 0);
});

test.each(['allpass', ...inFullRun('fir')])(
  'a search for %s kernels meets its diamond in the integer model, the same each time',
  async (form) => {
    const keys = {
      response: { passbandEdge: 0.3, stopbandDb: [22, 28], zeros: 1 },
      structure: { recursive: true, forms: [form, form] },
      search: { effort: 'quick' },
    };
    const file = await designed(keys, { lattice: 'quincunx' }, { inputWidth: 16 });
    expect(await designed(keys, { lattice: 'quincunx' }, { inputWidth: 16 })).toEqual(file);
    const size = [72, 72];
    const amplitudes = (u, v) => {
      const wave = Float64Array.from(pointsIn(size), ([x, y]) =>
        Math.round(20_000 * Math.cos(Math.PI * (u * x + v * y))),
      );
      const { samples } = analyseImage(parsed(file), { size, samples: wave });
      const middle = pointsIn([24, 24]).map(([x, y]) => [(x + y) % 2, Math.abs(samples[x + 24 + 72 * (y + 24)])]);
      return [0, 1].map((band) => Math.max(...middle.flatMap(([coset, value]) => (coset === band ? [value] : []))));
    };
    const [lowGain, leak] = amplitudes(0, 0);
    const [, highGain] = amplitudes(1, 1);
    expect(leak).toBe(0);
    for (const [u, v] of [
      [0.6, 0],
      [0.31, 0.29],
      [-0.13, 0.47],
    ]) {
      expect(20 * Math.log10(highGain / amplitudes(u, v)[1])).toBeGreaterThan(27.7);
      expect(20 * Math.log10(lowGain / amplitudes(1 - u, 1 - v)[0])).toBeGreaterThan(21.7);
    }
  },
);
