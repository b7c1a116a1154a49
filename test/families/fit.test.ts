import { beforeAll, expect, test } from 'vitest';
import { Bank } from '../../src/families/bank.js';
import { ladderShapeOf } from '../../src/families/extents.js';
import { FIR, SYMMETRIC } from '../../src/families/family.js';
import { fitSteps } from '../../src/families/fit.js';
import { realLadder } from '../../src/families/ladder-shape.js';
import { firstGuess } from '../../src/families/start.js';
import { twoStepTopology } from '../../src/families/two-step.js';
import { bandCurve } from '../../src/ladder/magnitude.js';
import { measureResponse } from '../../src/ladder/response.js';
import { loadSolver } from '../../src/math/cutting-planes.js';

let solver;
beforeAll(async () => (solver = await loadSolver()));

/** In the papers' terms: the delays N and M, and the lengths of β and α. */
function fitted({ edges, N, M, lengths, zeros = [0, 0], linear = false, fit = 'minimax', demands = {} }) {
  const wanted = { passbandEdge: edges, stopbandDb: [40, 40], ...demands };
  const topology = twoStepTopology(Array(2).fill(linear ? SYMMETRIC : FIR), zeros);
  const sizes = lengths.map((length) => (linear ? length / 2 : length));
  const ladderShape = ladderShapeOf(topology, { sizes, aheads: [2 * N - 1, 2 * (M - N) + 1] }, wanted, { reaches: [] });
  const start = ladderShape.steps.map((shape, i) => firstGuess(shape, 1 / (i + 1), edges[i]));
  const taps = fitSteps(solver, new Bank(wanted, ladderShape, 24), start, fit);
  const ladder = realLadder(ladderShape, taps);
  return { ladder, ...measureResponse(ladder, edges, 150) };
}

const MAO = { edges: [0.34, 0.34], N: 2, M: 5, lengths: [8, 10] };

// The structures of Mao et al. 2000 and of Chan, Pun and Ho 2004, with minimax optima from an independent solver.
test.each([
  { ...MAO, optimum: [42.6, 46.9] },
  { edges: [0.41, 0.41], N: 3, M: 8, lengths: [13, 15], optimum: [39.0, 41.7] },
  { edges: [0.345, 0.273], N: 4, M: 7, lengths: [8, 8], zeros: [4, 4], linear: true, optimum: [41.9, 50.4] },
  { edges: [0.44, 0.44], N: 10, M: 22, lengths: [20, 26], zeros: [2, 1], linear: true, optimum: [45.6, 47.0] },
])('minimax reaches $optimum dB with $lengths taps', (row) => {
  const { stopbandDb, delay, zeros, linearPhase } = fitted(row);
  for (const band of [0, 1]) {
    expect(Math.abs(stopbandDb[band] - row.optimum[band])).toBeLessThan(0.15);
    expect(zeros[band]).toBeGreaterThanOrEqual(row.zeros?.[band] ?? 0);
  }
  expect([delay, linearPhase]).toEqual([2 * row.N + 2 * row.M - 1, row.linear ?? false]);
});

test('least squares has the least energy, minimax the lowest peak, and a peak bound lies between', () => {
  const demands = { stopbandDb: [41, 41] };
  const fits = ['least-squares', 'bounded-least-squares', 'minimax'].map((fit) => fitted({ ...MAO, fit, demands }));
  const energies = fits.map(({ ladder }) => {
    const { at } = bandCurve(ladder, 0);
    return Array.from({ length: 1000 }, (_, i) => at(0.66 + (0.34 * (i + 0.5)) / 1000) ** 2).reduce((a, b) => a + b);
  });
  expect(energies[0]).toBeLessThan(energies[1]);
  expect(energies[1]).toBeLessThan(energies[2]);
  expect(fits[0].stopbandDb[0]).toBeLessThan(40);
  expect(fits[1].stopbandDb[0]).toBeCloseTo(41, 1);
});

test('a bound on overshoot holds, at a price in attenuation', () => {
  const free = fitted(MAO);
  const bounded = fitted({ ...MAO, demands: { overshootDb: [0.4, 0.4] } });
  expect(free.overshootDb[1]).toBeGreaterThan(0.8);
  expect(bounded.overshootDb[1]).toBeLessThan(0.41);
  expect(bounded.stopbandDb[1]).toBeLessThan(free.stopbandDb[1]);
});
