import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lowerDesign } from '../../src/netlist/lower.js';
import { countAdders } from '../../src/netlist/netlist.js';
import { anyBoundary, anyTreeFile, designFile, LEGALL_STEPS, parsed, withHardware } from '../designs.js';
import { expectModelBeats } from './agreement.js';

const RUNS = Number(process.env.RUNS ?? 1);
const anyInterleave = fc.constantFrom(1, 1, 1, 2, 3);

test('netlists of any packet tree give the bits of the model, for streams', () => {
  const holds = (file, interleave) => expectModelBeats(withHardware(file, { interleave }), [100]);
  fc.assert(fc.property(anyTreeFile(4), anyInterleave, holds), { seed: 1, numRuns: 20 * RUNS });
});

test('netlists of any packet tree give the bits of the model, for frames that leave bands empty', () => {
  const holds = (file, boundary, interleave, lengths) =>
    expectModelBeats(withHardware(file, { boundary, interleave }), lengths);
  const anyLengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 50 })), {
    minLength: 4,
    maxLength: 6,
  });
  fc.assert(fc.property(anyTreeFile(3), anyBoundary, anyInterleave, anyLengths, holds), {
    seed: 2,
    numRuns: 20 * RUNS,
  });
});

test.each([
  [{ levels: 8 }, 8],
  [{ levels: 5, split: 'all' }, 5],
])('the nodes of a level share its adders in the tree %j', (transform, levels) => {
  const { analysis, synthesis } = lowerDesign(parsed({ ...designFile(LEGALL_STEPS), transform }));
  expect([analysis, synthesis].map(countAdders)).toEqual([4 * levels, 4 * levels]);
});
