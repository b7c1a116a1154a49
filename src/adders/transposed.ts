import { UnmetSpecError } from '../errors.js';
import { minimalDepth, multiplierBlock, type BlockOptions } from './block/index.js';
import { AdderGraphBuilder, moved } from './graph-builder.js';
import { graphDepth, type AdderGraph, type Term } from './graph.js';

const productsOf = (row: readonly number[], multiple: (constant: number) => Term): Term[] =>
  row.flatMap((weight, delay) => (weight === 0 ? [] : [moved(multiple(weight), 1, delay)]));

function build(weights: readonly (readonly number[])[], options: BlockOptions): AdderGraph {
  const builder = new AdderGraphBuilder(weights.length);
  const products = weights.flatMap((row, input) => {
    const multiple = builder.block(builder.input(input), multiplierBlock(row, options));
    return productsOf(row, multiple);
  });
  return builder.finish(builder.sum(products));
}

/**
 * The transposed form: a multiplier block for each input, then one adder for each non-zero weight after the first, so
 * mirrored taps share a product. weights[i][d] weighs input i delayed by d; one of them at least is not zero.
 */
export function transposedGraph(
  weights: readonly (readonly number[])[],
  effort: BlockOptions['effort'],
  maxDepth = Infinity,
): AdderGraph {
  let graph = build(weights, { effort });
  const least = minimalDepth(weights.flat());
  for (let blockDepth = Math.min(maxDepth, graphDepth(graph)); graphDepth(graph) > maxDepth; blockDepth--) {
    if (blockDepth < least) {
      const needed = graphDepth(build(weights, { effort, maxDepth: least }));
      throw new UnmetSpecError(`hardware.maxAdderDepth is ${maxDepth}, but these taps need ${needed}: raise it`);
    }
    graph = build(weights, { effort, maxDepth: blockDepth });
  }
  return graph;
}

/** Transposed graphs of one input whose products come from one block, and their adders if that is built once. */
export function graphsOnOneBlock(rows: readonly (readonly number[])[]): { graphs: AdderGraph[]; adders: number } {
  const block = multiplierBlock(rows.flat(), { effort: 'heuristic' });
  const graphs = rows.map((row) => {
    const builder = new AdderGraphBuilder();
    return builder.finish(builder.sum(productsOf(row, builder.block(builder.input(), block))));
  });
  return { graphs, adders: block.adders + rows.flat().filter(Boolean).length - rows.length };
}
