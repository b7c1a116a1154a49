// The ladder and its adder graphs, laid out by Graphviz.
import { instance, type Graph } from '@viz-js/viz';
import { evaluateGraph, type Term } from '../../adders/graph.js';
import type { PlannedStep } from '../../dataflow/steps/planned.js';
import { analysisOf, bandNames, channelNames, isIdle, isRecursive, type Ladder } from '../../ladder/ladder.js';
import { exponentOf } from '../../math/integers.js';
import { signed, superscript } from './notation.js';

const FONT = { fontname: 'sans-serif', fontsize: 11 };
const STYLE = {
  nodeAttributes: { ...FONT, color: '#444444', penwidth: 1 },
  edgeAttributes: { ...FONT, fontsize: 10, color: '#444444', arrowsize: 0.6 },
};
const ADDER = { shape: 'circle', label: '+', width: 0.26, fixedsize: true, style: 'filled', fillcolor: '#ffffff' };
const BOX = { shape: 'box', style: 'rounded,filled', fillcolor: '#e6f1f8', margin: '0.1,0.04' };
const JOINT = { shape: 'point', width: 0.06 };
const PORT = { shape: 'plaintext', width: 0.1, height: 0.1, margin: 0.04 };
const COLUMN = 1.5;
const ROW = 0.75;

let viz: ReturnType<typeof instance> | undefined;

export const draw = async (graph: Graph, engine: 'dot' | 'neato'): Promise<string> =>
  (await (viz ??= instance()))
    .renderString(graph, { engine, format: 'svg_inline' })
    .replace(/<!--.*?-->\n?|<title>.*?<\/title>\n?| id="[^"]*"/gs, '');

/** The channels run from left to right, and each step stands beside its target, on the side of its first source. */
export function ladderGraph(ladder: Ladder, steps: readonly PlannedStep[]): Graph {
  const names = channelNames(ladder);
  const { outlets } = analysisOf(ladder);
  const at = (column: number, row: number): object => ({ pos: `${COLUMN * column},${-ROW * row}!` });
  const isWhole = ladder.steps.slice(steps.at(-1)?.number).every(isIdle);
  const lanes = names.map((name, channel) => {
    const band = outlets.indexOf(channel);
    const stops = steps.flatMap(({ target, reads }, i) =>
      target === channel || reads.some(({ source }) => source === channel)
        ? [{ name: `${i}_${channel}`, column: i + 1, look: target === channel ? ADDER : JOINT }]
        : [],
    );
    const inlet = { name: `in${channel}`, column: 0.2, look: { ...PORT, label: name } };
    const label = isWhole ? bandNames(ladder)[band] : '…';
    const outlet = { name: `out${channel}`, column: steps.length + 0.8, look: { ...PORT, label } };
    return [...(channel < ladder.channels ? [inlet] : []), ...stops, ...(band >= 0 ? [outlet] : [])];
  });
  const nodes = lanes.flatMap((stops, channel) =>
    stops.map(({ name, column, look }) => ({ name, attributes: { ...look, ...at(column, 2 * channel) } })),
  );
  const boxes = steps.map((step, i) => {
    const taps = step.reads.flatMap((read) => read.taps).filter(Boolean).length;
    const label = `step ${step.number}\n${taps} ${taps === 1 ? 'tap' : 'taps'}${isRecursive(step) ? '\nand feedback' : ''}`;
    const row = 2 * step.target + Math.sign(step.reads[0].source - step.target);
    return { name: `step${i}`, attributes: { ...BOX, ...at(i + 1, row), label } };
  });
  const rails = lanes.flatMap((stops) =>
    stops.slice(1).map(({ name, look }, i) => ({
      tail: stops[i].name,
      head: name,
      attributes: { arrowhead: look === JOINT ? 'none' : 'normal' },
    })),
  );
  const rungs = steps.flatMap(({ target, sign, reads }, i) => [
    ...reads.map(({ source }) => ({ tail: `${i}_${source}`, head: `step${i}` })),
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
  const inputs = [...reads.map(({ source }) => channelNames(ladder)[source]), 'w[n−1]'].slice(0, graph.inputs);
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
