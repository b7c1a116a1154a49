import { expect, test } from 'vitest';
import { graphFaults } from '../../src/dataflow/check.js';
import { graphOf } from '../passes/support.js';

const graph = graphOf(({ x, add }) => add('a', x, x));
const edge = (node, rest) => ({ node, shift: 0, negative: false, delay: 0, ...rest });
const adding = (left) => ({ op: { kind: 'add', left, right: edge(0) } });

test.each([
  [{}, []],
  [adding(edge(1, { delay: 1 })), []],
  [adding(edge(1)), ['a depends on a loop with no delay']],
  [adding(edge(9)), ['a reads a node that is not there']],
  [adding(edge(0, { delay: -1 })), ['a reads x with a negative delay or shift']],
  [adding(edge(0, { negative: true })), ['a reads x negated']],
  [{ op: { kind: 'hold', from: edge(0), enable: edge(0) } }, ['a is steered by x, which is no flag']],
  [{ op: { kind: 'ramRead', address: [] } }, ['a and the list of RAMs disagree']],
  [{ name: 'x' }, ['two nodes have one name']],
])('a node changed by %j has the faults %j', (change, faults) => {
  expect(graphFaults({ ...graph, nodes: graph.nodes.with(1, { ...graph.nodes[1], ...change }) })).toEqual(faults);
});
