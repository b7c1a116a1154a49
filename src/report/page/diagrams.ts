// The ladder and its adder graphs, laid out by Graphviz.
import { instance, type Graph } from '@viz-js/viz';
import { evaluateGraph, type Term } from '../../adders/graph.js';
import { bandNames, isRecursive, sampleNames, type Ladder } from '../../ladder/ladder.js';
import { exponentOf } from '../../math/integers.js';
import type { PlannedStep } from '../../netlist/plan.js';
import { signed, superscript } from './notation.js';

const FONT = { fontname: 'sans-serif', fontsize: 11 };
const STYLE = {
  nodeAttributes: { ...FONT, color: '#444444', penwidth: 1 },
  edgeAttributes: { ...FONT, fontsize: 10, color: '#444444', arrowsize: 0.6 },
};
const ADDER = { shape: 'circle', label: '+', width: 0.26, fixedsize: true, style: 'filled', fillcolor: '#ffffff' };
const BOX = { shape: 'box', style: 'rounded,filled', fillcolor: '#e6f1f8', margin: '0.1,0.04' };
const PORT = { shape: 'plaintext', width: 0.1, height: 0.1, margin: 0.04 };
const [COLUMN, ROW] = [1.5, 0.75];

let viz: ReturnType<typeof instance> | undefined;

export const draw = async (graph: Graph, engine: 'dot' | 'neato'): Promise<string> =>
  (await (viz ??= instance()))
    .renderString(graph, { engine, format: 'svg_inline' })
    .replace(/<!--.*?-->\n?|<title>.*?<\/title>\n?| id="[^"]*"/gs, '');

/** Each step stands between the two channels, which run from left to right. */
export function ladderGraph(ladder: Ladder, steps: readonly PlannedStep[]): Graph {
  const at = (column: number, row: number): object => ({ pos: `${COLUMN * column},${-ROW * row}!` });
  const stops = (channel: number): string[] => [
    `in${channel}`,
    ...steps.map((_, i) => `${i}_${channel}`),
    `out${channel}`,
  ];
  const nodes = [0, 1].flatMap((channel) => [
    { name: `in${channel}`, attributes: { ...PORT, ...at(0.2, 2 * channel), label: sampleNames(ladder)[channel] } },
    {
      name: `out${channel}`,
      attributes: { ...PORT, ...at(steps.length + 0.8, 2 * channel), label: bandNames(ladder)[channel] },
    },
    ...steps.map(({ target }, i) => ({
      name: `${i}_${channel}`,
      attributes: { ...(target === channel ? ADDER : { shape: 'point', width: 0.06 }), ...at(i + 1, 2 * channel) },
    })),
  ]);
  const boxes = steps.map((step, i) => {
    const taps = step.reads[0].taps.filter(Boolean).length;
    const label = `step ${step.number}\n${taps} ${taps === 1 ? 'tap' : 'taps'}${isRecursive(step) ? '\nand feedback' : ''}`;
    return { name: `step${i}`, attributes: { ...BOX, ...at(i + 1, 1), label } };
  });
  const rails = [0, 1].flatMap((channel) =>
    stops(channel)
      .slice(1)
      .map((head, i) => ({
        tail: stops(channel)[i],
        head,
        attributes: { arrowhead: i < steps.length && steps[i].target !== channel ? 'none' : 'normal' },
      })),
  );
  const rungs = steps.flatMap(({ target, sign }, i) => [
    { tail: `${i}_${1 - target}`, head: `step${i}` },
    { tail: `step${i}`, head: `${i}_${target}`, attributes: { label: sign < 0 ? '−  ' : '' } },
  ]);
  return {
    ...STYLE,
    graphAttributes: { bgcolor: 'transparent' },
    nodes: [...nodes, ...boxes],
    edges: [...rails, ...rungs],
  };
}

function termLabel({ scale, delay }: Term): string {
  const shift = exponentOf(scale);
  const parts = [
    scale < 0 ? '−' : '',
    shift === 0 ? '' : `${shift > 0 ? '≪' : '≫'}${Math.abs(shift)}`,
    delay > 0 ? `z${superscript(-delay)}` : '',
  ];
  return parts.filter(Boolean).join(' ');
}

/** An adder whose sum is a plain multiple of the source is labelled with it. */
export function adderGraph(ladder: Ladder, { graph, reads, shift }: PlannedStep): Graph {
  const weights = evaluateGraph(graph) ?? [];
  const inputs = [sampleNames(ladder)[reads[0].source], 'w[n−1]'].slice(0, graph.inputs);
  const adders = graph.adders.map((_, i) => {
    const [own, ...others] = weights[graph.inputs + i].map((each) => each.weights);
    const isMultiple = own.length === 1 && others.every(({ length }) => length === 0);
    return isMultiple ? { ...BOX, label: `×${signed(own[0])}`, width: 0.3, height: 0.26 } : ADDER;
  });
  const nodes = [...inputs.map((label) => ({ ...PORT, label })), ...adders, { ...PORT, label: `sum ≫${shift}` }];
  const edges = [...graph.adders, [graph.output]].flatMap((terms, i) =>
    terms.map((term) => ({
      tail: `n${term.node}`,
      head: `n${graph.inputs + i}`,
      attributes: { label: termLabel(term), ...(term.delay > 0 && { color: '#d55e00', fontcolor: '#a84a00' }) },
    })),
  );
  return {
    ...STYLE,
    graphAttributes: { rankdir: 'LR', nodesep: 0.18, ranksep: 0.12, bgcolor: 'transparent' },
    nodes: nodes.map((attributes, i) => ({ name: `n${i}`, attributes })),
    edges,
  };
}
