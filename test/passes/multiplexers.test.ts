import { expect, test } from 'vitest';
import { select } from '../../src/dataflow/control.js';
import { inputFlag } from '../../src/dataflow/ports.js';
import { after, graphOf } from './support.js';

function fourWays({ x, past, builder }) {
  const flag = inputFlag(builder, 'flag', 'tvalid');
  const legs = [1, 2, 3].map((age) => ({ when: past(flag, age), from: past(x, age) }));
  return select(builder, 'm', legs, x);
}

test('with a clock, a chain of cases becomes a tree with the same priorities', () => {
  expect(after('multiplexers', graphOf(fourWays, { clock: 1e8 }), /^m/)).toEqual([
    'm_is1to2: flag = flag@1 | flag@2',
    'm_case1to2: signed8 = flag@1 ? x@1 : x@2',
    'm_case3to4: signed8 = flag@3 ? x@3 : x',
    'm: signed8 = m_is1to2 ? m_case1to2 : m_case3to4',
  ]);
});

test('without one it stays, since each multiplexer would then take a stage', () => {
  expect(after('multiplexers', graphOf(fourWays, { target: 'ice40' }), /^m/)).toHaveLength(1);
});
