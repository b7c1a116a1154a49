// Real-valued designs of the papers' structures, against the figures that the papers or an independent solver give.
import { expect, test } from 'vitest';
import { Bank } from '../../src/families/bank.js';
import { ladderShapeOf } from '../../src/families/extents.js';
import { ALLPASS, FIR, SYMMETRIC } from '../../src/families/family.js';
import { fitSteps } from '../../src/families/fit.js';
import { splitGain } from '../../src/families/gains.js';
import { PUBLISHED_PROTOTYPES } from '../../src/families/multiplet.js';
import { designPrototype, stepTopologiesOf } from '../../src/families/prototype.js';
import { tighten } from '../../src/families/settle.js';
import { feedbackIn, realLadder } from '../../src/families/ladder-shape.js';
import { firstGuess } from '../../src/families/start.js';
import { twoStepTopology } from '../../src/families/two-step.js';
import { measureResponse } from '../../src/ladder/response.js';
import { loadSolver } from '../../src/math/cutting-planes.js';

const demandsAt = (edge, others = {}) => ({ passbandEdge: [edge, edge], stopbandDb: [40, 40], ...others });

function started(topology, sizes, aheads, demands) {
  const ladderShape = ladderShapeOf(topology, { sizes, aheads }, demands, { reaches: [] });
  const bank = new Bank(demands, ladderShape, 16);
  const guesses = ladderShape.steps.map((shape, i) =>
    firstGuess(shape, topology.steps[i].gain, demands.passbandEdge[0]),
  );
  return { ladderShape, bank, start: bank.moved(guesses, [...sizes.keys()]) };
}

/** The free taps of the minimax half-sample interpolator, which is a two-step ladder's first step. */
async function interpolator(kind, size, ahead, moments, edge) {
  const topology = twoStepTopology([kind, kind], [moments, moments]);
  const { bank, start } = started(topology, [size, size], [ahead, ahead], demandsAt(edge));
  return fitSteps(await loadSolver(), bank, start, 'minimax')[0];
}

test('the allpass of order 3 with 7 zeros is the maximally flat one', () => {
  const { ladderShape, start } = started(twoStepTopology([ALLPASS, ALLPASS], [7, 7]), [3, 3], [5, 5], demandsAt(0.2));
  [3 / 7, -1 / 21, 1 / 231].forEach((a, k) => expect(feedbackIn(ladderShape.steps[0], start[0])[k]).toBeCloseTo(a, 10));
});

test("Phoong's allpass reaches 41.9 dB at 0.37 and 26.5 dB at 0.4, and is about the best of its order", () => {
  const demands = demandsAt(0.37, { stopbandDb: [40, 1] });
  const { ladderShape, bank, start } = started(twoStepTopology([ALLPASS, ALLPASS], [1, 1]), [3, 3], [5, 5], demands);
  const measured = (free, edge) => measureResponse(realLadder(ladderShape, [free, free]), [edge, edge]);
  const published = [0.025, -0.094, 0.473];
  const { stopbandDb } = measured(published, 0.37);
  expect(stopbandDb[0]).toBeCloseTo(41.9, 1);
  expect(stopbandDb[0] - stopbandDb[1]).toBeCloseTo(9.5, 1);
  expect(measured(published, 0.4).stopbandDb[0]).toBeCloseTo(26.5, 1);
  expect(measured(published, 0.37).overshootDb[1]).toBeCloseTo(4, 1);
  const [designed] = tighten(bank, start, [0, 1]).coefficients;
  expect(measured(designed, 0.37).stopbandDb[0]).toBeGreaterThan(41.9);
});

// Chan and Yeung 2004: lengths 6, 14 and 14, designed in turn.
test.each([
  { kind: SYMMETRIC, sizes: [3, 7, 7], aheads: [5, 13, 13], zeros: 0, delay: 49, published: [45.5, 48.2] },
  { kind: FIR, sizes: [6, 14, 14], aheads: [5, 9, 9], zeros: 3, delay: 37, published: [42.2, 44.8] },
])(
  'a triplet reaches $published dB with a delay of $delay',
  async ({ kind, sizes, aheads, zeros, delay, published }) => {
    const p = Math.SQRT2 - 1;
    const demands = demandsAt(0.4, { zeros: [zeros, zeros] });
    const steps = stepTopologiesOf([p, 1 / (1 + p), (1 - p * p) / 2], [kind, kind, kind], demands);
    const { ladderShape, bank, start } = started({ steps }, sizes, aheads, demands);
    const first = (await interpolator(kind, sizes[0], aheads[0], zeros, 0.4)).map((tap) => p * tap);
    const ladder = realLadder(ladderShape, fitSteps(await loadSolver(), bank, start.with(0, first), 'minimax'));
    const response = measureResponse(ladder, [0.4, 0.4], 120);
    expect(response.delay).toBe(delay);
    expect(Math.min(...response.zeros)).toBeGreaterThanOrEqual(zeros);
    for (const band of [0, 1]) {
      expect(response.stopbandDb[band]).toBeGreaterThanOrEqual(published[band]);
      expect(response.stopbandDb[band]).toBeLessThan(published[band] + 0.5);
    }
  },
);

test('prototype I with a subfilter of 16 taps gives 53.0 dB and 0.0003 dB', async () => {
  const { gains, edge } = PUBLISHED_PROTOTYPES.I;
  const steps = stepTopologiesOf(gains, Array(4).fill(SYMMETRIC), demandsAt(0.4));
  const { ladderShape } = started({ steps }, [8, 8, 8, 8], [15, 15, 15, 15], demandsAt(0.4));
  const subfilter = (await interpolator(SYMMETRIC, 8, 15, 0, 0.4)).map(
    (tap) => (tap * (1 + Math.cos(Math.PI * edge))) / 2,
  );
  const scaled = gains.map((gain) => subfilter.map((tap) => gain * tap));
  const { stopbandDb, passbandRippleDb, delay } = measureResponse(realLadder(ladderShape, scaled), [0.4, 0.4]);
  expect(Math.abs(Math.min(...stopbandDb) - 53)).toBeLessThan(0.2);
  expect(Math.max(...passbandRippleDb)).toBeCloseTo(0.0003, 4);
  expect(delay).toBe(105);
});

test('for the figures that prototype I reaches, ours has as wide an edge', () => {
  const { gains, edge } = PUBLISHED_PROTOTYPES.I;
  const steps = stepTopologiesOf(gains, Array(4).fill(SYMMETRIC), demandsAt(edge));
  const { ladderShape } = started({ steps }, [1, 1, 1, 1], [1, 1, 1, 1], demandsAt(edge));
  const ladder = realLadder(
    ladderShape,
    gains.map((gain) => [gain / 2]),
  );
  const { stopbandDb, passbandRippleDb, overshootDb, balanceDb } = measureResponse(ladder, [edge, edge]);
  const ours = designPrototype({ stopbandDb, passbandRippleDb, overshootDb, balanceDb }, 4);
  expect(ours.edge).toBeGreaterThan(0.9 * edge);
  gains.forEach((gain, i) => expect(Math.abs(ours.gains[i] - gain)).toBeLessThan(0.03));
});

test('a gain is split into a short sum and a cheap factor', () => {
  expect(splitGain(13 / 32, 0, 0.3)).toMatchObject({ sum: 13 / 32, factor: 1 });
  expect(splitGain(2 / 3, 0, 0.3).cost).toBe(Infinity);
  const { sum, factor, cost } = splitGain(32 / 45, 1e-6, 0.3);
  expect(Math.abs(sum * factor - 32 / 45)).toBeLessThan(1e-6);
  expect(cost).toBeLessThan(5);
});
