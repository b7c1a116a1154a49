import { expect, test } from 'vitest';
import { multiplierBlock } from '../../src/adders/block/index.js';
import { meets } from '../../src/ladder/demands.js';
import { proveCheapest } from '../../src/search/certificate.js';
import { parsed } from '../fixtures/signals.js';
import { inFullRun } from '../support.js';
import { designed, specOf } from './specs.js';

/** Every list of whole numbers that lie within `reach` of these. */
function* listsNear(centre, reach) {
  if (centre.length === 0) return yield [];
  for (const rest of listsNear(centre.slice(1), reach))
    for (let value = centre[0] - reach; value <= centre[0] + reach; value++) yield [value, ...rest];
}

/** The least cost, in the certificate's model, of the steps with taps up to 1 in magnitude that meet the demands. */
function bruteForce({ response, ladder }, index, { first, length, maxShift, symmetric }) {
  let least = Infinity;
  for (const free of listsNear(Array(symmetric ? length / 2 : length).fill(0), 2 ** maxShift)) {
    const taps = symmetric ? [...free, ...free.toReversed()] : free;
    const nonZero = taps.filter((tap) => tap !== 0).length;
    if (nonZero >= least || nonZero === 0) continue;
    const { target, sign } = ladder.steps[index];
    const step = { target, sign, shift: maxShift, offset: 0, reads: [{ source: 1 - target, first, taps }] };
    const other = { ...ladder, steps: ladder.steps.with(index, step) };
    if (meets(response, other, 4) && meets(response, other))
      least = Math.min(least, nonZero + multiplierBlock(taps).adders);
  }
  return least;
}

const CASES = [
  [{ passbandEdge: 0.3, stopbandDb: 19, phase: 'linear' }, [4, 4], [5, 5]],
  [{ passbandEdge: 0.2, stopbandDb: 13, maxDelay: 3 }, [3, 3], [3, 3]],
  ...inFullRun([{ passbandEdge: 0.2, stopbandDb: 24, zeros: 2, phase: 'linear' }, [4, 4], [5, 5]]),
];

test.each(CASES)(
  'brute force finds no cheaper transposed form than a certificate says: %j',
  (response, lengths, shifts) => {
    const { design, stdout, stderr } = designed(specOf(response, { structure: { lengths, shifts } }));
    expect(stdout, stderr).toMatch(
      /best found; a transposed form of up to \d+ (symmetric )?taps and \d+ fraction bits/,
    );
    expect(stdout + JSON.stringify(design)).not.toMatch(/no cheaper step|optimal|cheapest/);
    design.search.steps.forEach(({ adders, status, within }, index) => {
      expect(status).toBe('best found; no transposed form is cheaper');
      const least = bruteForce(parsed(design), index, within);
      expect(least).toBeGreaterThanOrEqual(adders);
      expect(least).toBeLessThan(Infinity);
    });
  },
);

test('a step that is too dear gets a cheaper one, and a proof cut short gets nothing', () => {
  const [response, lengths, shifts] = CASES[0];
  const file = designed(specOf(response, { structure: { lengths, shifts } })).design;
  const design = parsed(file);
  const shapes = file.search.steps.map(({ within }, i) => ({
    target: i,
    sign: file.steps[i].sign,
    moments: { count: 0, gain: 'cancel' },
    first: within.first,
    length: within.length,
    form: 'symmetric',
    poles: 0,
    factor: 1,
    maxShift: 5,
  }));
  const least = bruteForce(design, 1, file.search.steps[1].within);
  const genome = design.ladder.steps.map((step, i) => {
    const { first, taps } = step.reads[0];
    const free = taps.slice(0, taps.length / 2).map((tap) => tap / 2 ** step.shift);
    return { step, free, shape: { ...shapes[i], first, length: taps.length }, adders: least + 1 };
  });
  const task = { demands: design.response, ladderShape: { steps: shapes }, genome, step: 1 };
  expect(proveCheapest({ ...task, maxNodes: 1e8 }).cheaper.adders).toBe(least);
  expect(proveCheapest({ ...task, maxNodes: 1 })).toEqual({});
});
