import { expect, test } from 'vitest';
import { LEGALL_STEPS } from '../fixtures/signals.js';
import { after, ladderGraph } from './support.js';

test('a band leaves from the tap that holds it already', () => {
  const graph = ladderGraph(LEGALL_STEPS, { boundary: 'mirror' });
  expect(after('build', graph, /^high_out/)).toEqual([expect.stringContaining('= step1_odd ')]);
  expect(after('windows', graph, /^high_out/)).toEqual([expect.stringContaining('= step2_now ')]);
});
