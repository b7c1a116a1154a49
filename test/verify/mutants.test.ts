// A few of the faults that `npm run bench -- mutation` plants.
import { expect, test } from 'vitest';
import { MUTATED_DESIGNS } from '../../bench/mutation/designs.js';
import { equivalenceOf } from '../../bench/mutation/equivalence.js';
import { FAULT_KINDS } from '../../bench/mutation/mutants.js';
import { trialsOf } from '../../bench/mutation/trial.js';

const trials = trialsOf(MUTATED_DESIGNS[0], FAULT_KINDS.length, 1).filter(({ core }) => core.endsWith('synthesis'));

test('there is a mutant of each kind', () => {
  expect(trials.map(({ kind }) => kind)).toEqual(FAULT_KINDS);
});

test.each(trials)('the stimuli catch $line', async ({ play }) => {
  expect(await play('icarus')).toMatch(/^(synthesis|chain)\//);
});

test('the miter tells a mutant from its core', async () => {
  const [{ original }] = trials;
  expect(await equivalenceOf(original, original)).toBe('equivalent');
  expect(await equivalenceOf(original, original.replace(/m_axis_tvalid = /, "$&1'b1 || "))).toBe('different');
});
