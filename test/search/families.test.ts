import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { limitCycleBound } from '../../src/ladder/stability.js';
import { parsed } from '../fixtures/signals.js';
import { examplePath, filesIn, fullRunTest, inFullRun, liftgen } from '../support.js';
import { designed, expectMet, specOf } from './specs.js';

const BALANCED = { passbandEdge: 0.25, stopbandDb: 28, balanceDb: 0.5, phase: 'linear' };

/** The cores have the adders that the search counted, and are bit-exact. */
function expectBuilt({ out, adders, design, stderr }) {
  expect(design, stderr).toBeDefined();
  expectMet(design);
  const { status, stdout } = liftgen(['build', join(out, 'design.json'), '-o', out, '--sim', 'icarus', '--no-report']);
  expect(status, stdout).toBe(0);
  expect(JSON.parse(filesIn(out)['manifest.json']).analysis.adders).toBe(adders);
}

fullRunTest('auto takes more steps where two cannot balance the bands, and says so', () => {
  const result = designed(specOf({ ...BALANCED, zeros: 2, zerosToleranceDb: 110 }));
  expectBuilt(result);
  expect(result.design.steps.length).toBeGreaterThan(2);
  expect(result.stdout).toMatch(/two-step +none was found that meets the spec\n +triplet +.*\d+ adders/);
});

fullRunTest('exact zeros with balance and a flat passband are refused, with the key that resolves it', () => {
  const { status, stderr } = designed(specOf({ ...BALANCED, zeros: 2, passbandRippleDb: 0.3 }));
  expect(status).toBe(1);
  expect(stderr).toMatch(/exact zeros and response\.balanceDb exclude each other.*response\.zerosToleranceDb/s);
});

test.each([
  ...inFullRun([4, { family: 'multiplet', prototype: 'II' }, { ...BALANCED, zeros: 2, zerosToleranceDb: 60 }]),
  ...inFullRun([5, { steps: 5 }, { ...BALANCED, passbandEdge: 0.15 }]),
  ...inFullRun([
    4,
    { recursive: true, forms: Array(4).fill('iir'), lengths: [3, 3, 3, 3] },
    { ...BALANCED, phase: 'any' },
  ]),
  ...inFullRun([3, { family: 'triplet' }, { passbandEdge: 0.2, stopbandDb: 28, zeros: 2, phase: 'linear' }]),
])('%i steps come of %j', (count, structure, response) => {
  const result = designed(specOf(response, { structure }));
  expectBuilt(result);
  expect(result.design.steps).toHaveLength(count);
});

fullRunTest('recursive steps beat FIR ones at a sharp edge, and leave no limit cycle', () => {
  const response = { passbandEdge: 0.4, stopbandDb: 27, overshootDb: 1, maxDelay: 13, zeros: 1 };
  const result = designed(specOf(response, { structure: { recursive: true, family: 'two-step' } }));
  expectBuilt(result);
  const [fir, recursive] = result.design.search.alternatives;
  expect(recursive.adders).toBeLessThan(fir.adders);
  expect(
    parsed(result.design)
      .ladder.steps.filter((step) => step.feedback)
      .map(limitCycleBound),
  ).toContain(0);
});

test.each([
  ...inFullRun(['allpass.yaml', 'normal', 18, [0.473, -0.094, 0.025], 0.01]),
  ['maximally-flat.yaml', 'quick', Infinity, [3 / 7, -1 / 21, 1 / 231], 0.001],
])('%s finds the known allpass', (name, effort, most, known, within) => {
  const { design, adders, stderr } = designed(parse(readFileSync(examplePath(name), 'utf8')), '--effort', effort);
  expect(adders, stderr).toBeLessThanOrEqual(most);
  expectMet(design);
  const { steps } = design;
  known.forEach((a, k) => expect(Math.abs(steps[0].feedback[k] / 2 ** steps[0].shift - a)).toBeLessThan(within));
});

fullRunTest('at normal effort auto prices every family', () => {
  const { design } = designed(specOf({ passbandEdge: 0.1, stopbandDb: 15, phase: 'linear' }), '--effort', 'normal');
  const { alternatives } = design.search;
  expect(alternatives.map(({ family }) => family)).toEqual([
    'two-step',
    'triplet',
    'multiplet',
    'linear-phase lattice',
  ]);
  expect(alternatives[0].status).toBe('searched');
  expect(alternatives[2].adders).toBeGreaterThan(alternatives[0].adders);
});
