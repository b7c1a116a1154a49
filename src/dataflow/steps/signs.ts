// Which way round to take each difference. a − b and b − a serve alike, since the adders after them allow for the sign,
// but they do not cost alike: the bits below a shifted minuend need logic where those below a shifted subtrahend are
// wires. Unless a target's passes deal with that, an inverter is also counted for each bit that is subtracted.
import { evaluateGraph, type AdderGraph } from '../../adders/graph.js';
import { unrolled } from '../../adders/unrolled.js';
import { isRetimed, type Hardware } from '../../ladder/hardware.js';
import { isRecursive } from '../../ladder/ladder.js';
import { absolute, exponentOf, trailingZeros } from '../../math/integers.js';
import type { PlannedStep } from './planned.js';

type Summing = Pick<PlannedStep, 'graph' | 'sign' | 'shift' | 'offset' | 'feedback'>;

/** Stands for the width of a source. The choice hardly depends on it. */
const SOURCE_BITS = 17;

/** A node's word: the power of two that stays outside it, and its width. */
interface Shape {
  readonly shift: number;
  readonly bits: number;
}

function shapesOf(graph: AdderGraph): Shape[] {
  const shifts = Array<number>(graph.inputs).fill(0);
  for (const terms of graph.adders)
    shifts.push(Math.max(0, Math.min(...terms.map(({ node, scale }) => shifts[node] + exponentOf(scale)))));
  const nodes = evaluateGraph(graph) ?? [];
  return shifts.map((shift, i) => {
    const gain = nodes[i].flatMap(({ weights }) => weights).reduce((total, weight) => total + absolute(weight), 0n);
    return { shift, bits: SOURCE_BITS + (gain - 1n).toString(2).length - shift };
  });
}

/** What it takes to subtract a term from its adder's other term. */
interface Subtraction {
  /** The words to invert, one for each copy of the adder. Subtractions of one word share its inverters. */
  readonly words: readonly number[];
  readonly wordBits: number;
  readonly lowBits: number;
}

function subtractionsOf(graph: AdderGraph, shapes: readonly Shape[], unrolls: boolean): Subtraction[][] {
  const ages = unrolled(graph).slice(graph.inputs);
  const numbers = new Map<string, number>();
  const numberOf = (key: string): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  return graph.adders.map((terms, i) => {
    const places = terms.map(({ node, scale }) => shapes[node].shift + exponentOf(scale));
    const copies = unrolls ? ages[i] : ages[i].slice(0, 1).fill(0);
    return terms.map(({ node, delay }, k) => ({
      words: copies.map((age) => numberOf(`${node}@${age + delay}`)),
      wordBits: shapes[node].bits,
      lowBits: Math.max(0, places[1 - k] - places[k]),
    }));
  });
}

/** What the adder that takes the whole sum costs, if the sum's word is negative or not. */
function exitCost(step: Summing, { shift, bits }: Shape, negative: boolean, inverterCost: number): number {
  if (isRecursive(step)) return negative ? bits : 0;
  const outside = Math.max(0, shift + exponentOf(step.graph.output.scale));
  const dropped = Math.max(0, step.shift - outside);
  const offset = Math.floor(step.offset / 2 ** outside);
  const bias = negative ? 2 ** dropped - 1 - offset : offset;
  const fraction = bias === 0 ? 0 : dropped - trailingZeros(bias);
  // A fraction bit takes a carry cell and a register, but no sum.
  return fraction + (negative !== step.sign < 0 ? inverterCost * (bits - dropped + fraction) : 0);
}

/** For each node of the step's graph, whether its word is to hold its negative, if it is a difference. */
export function chooseSigns(step: Summing, unrolls: boolean, hardware: Hardware): boolean[] {
  const inverterCost = Number(!isRetimed(hardware));
  const { inputs, adders, output } = step.graph;
  const shapes = shapesOf(step.graph);
  const subtractions = subtractionsOf(step.graph, shapes, unrolls);
  const choices = shapes.map(() => false);
  const negatives = shapes.map(() => false);
  const inverted = new Uint8Array(subtractions.flat().flatMap(({ words }) => words).length);

  const cost = (): number => {
    let total = 0;
    inverted.fill(0);
    adders.forEach((terms, i) => {
      const first = negatives[terms[0].node] !== terms[0].scale < 0;
      const isDifference = first !== (negatives[terms[1].node] !== terms[1].scale < 0);
      negatives[inputs + i] = isDifference ? choices[inputs + i] : first;
      if (!isDifference) return;
      const { words, wordBits, lowBits } = subtractions[i][Number(first === choices[inputs + i])];
      for (const word of words) {
        total += lowBits + (inverted[word] ? 0 : inverterCost * wordBits);
        inverted[word] = 1;
      }
    });
    return total + exitCost(step, shapes[output.node], negatives[output.node] !== output.scale < 0, inverterCost);
  };

  for (let best = cost(), before = Infinity; best < before;) {
    before = best;
    for (let node = inputs; node < choices.length; node++) {
      choices[node] = !choices[node];
      const tried = cost();
      if (tried < best) best = tried;
      else choices[node] = !choices[node];
    }
  }
  return choices;
}
