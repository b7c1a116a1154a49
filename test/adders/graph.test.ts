import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AdderGraphBuilder, moved } from '../../src/adders/graph-builder.js';
import { evaluateGraph, graphComputes, graphDepth } from '../../src/adders/graph.js';
import { transposedGraph } from '../../src/adders/transposed.js';
import { tapsOf } from '../fixtures/signals.js';

const term = (node, scale = 1, delay = 0) => ({ node, scale, delay });
const graphOf = (adders, output = term(adders.length)) => ({ inputs: 1, adders, output });

function weightsOf({ adders, output }) {
  const stored = ({ node, scale, delay }) => [node, scale, delay];
  return tapsOf({ adders: adders.map((adder) => adder.map(stored)), output: stored(output) }).reverse();
}

describe('a graph', () => {
  const cascade = graphOf([
    [term(0), term(0, 1, 1)],
    [term(1, 2), term(1, -1, 1)],
  ]);

  test('computes its own weights and no others', () => {
    expect(graphComputes(cascade, [[2, 1, -1]])).toBe(true);
    for (const other of [[2, 1, 1], [2, 1], [0, 2, 1, -1], [-1, 1, 2], []]) {
      expect(graphComputes(cascade, [other])).toBe(false);
    }
  });

  test('is as deep as its longest run of adders with no delay', () => {
    expect(graphDepth(cascade)).toBe(2);
    expect(graphDepth(graphOf([cascade.adders[0], [term(0), term(1, 1, 1)]]))).toBe(1);
  });

  test.each([
    ['reads a later node', [term(0), term(1)]],
    ['scales by 3', [term(0), term(0, 3)]],
    ['scales by 0', [term(0), term(0, 0)]],
    ['reads the future', [term(0), term(0, 1, -1)]],
    ['would have to round', [term(0, 0.5), term(0, 0.5, 1)]],
  ])('is malformed if it %s', (_, adder) => {
    expect(evaluateGraph(graphOf([adder]))).toBeUndefined();
  });
});

test('the builder makes an adder once, whatever its sign, shift and delay, and drops unused ones', () => {
  const builder = new AdderGraphBuilder();
  const x = builder.input();
  builder.add(moved(x, 16), x);
  const difference = builder.add(x, moved(x, -1, 1));
  const graph = builder.finish(builder.add(difference, builder.add(moved(x, -4, 2), moved(x, 4, 3))));
  expect(graph.adders).toHaveLength(2);
  expect(weightsOf(graph)).toEqual([1, -1, -4, 4]);
});

describe('the transposed form', () => {
  test('gives any taps', () => {
    const taps = fc.array(fc.integer({ min: -2000, max: 2000 }), { minLength: 1, maxLength: 8 });
    const holds = (weights) => {
      fc.pre(weights.at(-1) !== 0);
      expect(weightsOf(transposedGraph([weights], 'heuristic'))).toEqual(weights);
    };
    fc.assert(fc.property(taps, holds), { seed: 1, numRuns: 60 });
  });

  test('shares a product between mirrored taps', () => {
    expect(transposedGraph([[3, -17, 17, -3]], 'heuristic').adders).toHaveLength(2 + 3);
  });

  test('keeps to a depth, or says which it needs', () => {
    const weights = [[683, 1365, 11]];
    expect(graphDepth(transposedGraph(weights, 'heuristic', 4))).toBeLessThanOrEqual(4);
    expect(() => transposedGraph(weights, 'heuristic', 2)).toThrow('maxAdderDepth is 2, but these taps need 4');
  });
});
