// The graph as text, a line for each node.
import { combinationalText, mapCombinational } from './combinational.js';
import { isVariable, type Edge } from './edge.js';
import { fullWidth, outputValues, type Dataflow, type DataflowNode, type Op } from './graph.js';

/** A scheduled graph's nodes have a stage. */
type PrintedNode = DataflowNode & { readonly stage?: number; readonly isInverted?: boolean };

export const typeText = (type: string, width: number): string => (type === 'flag' ? type : `${type}${width}`);

/** `x@2` is x two samples ago. */
export function printGraph(graph: Dataflow<PrintedNode>): string {
  const { nodes, rams, groups, flow } = graph;
  const text = ({ node, shift, negative, delay }: Edge): string => {
    const sign = negative ? (nodes[node].type === 'flag' ? '!' : '-') : '';
    return `${sign}${nodes[node].name}${delay > 0 ? `@${delay}` : ''}${shift > 0 ? `<<${shift}` : ''}`;
  };
  const clause = (word: string, ...edges: (Edge | undefined)[]): string =>
    edges.some(isVariable) ? ` ${word} ${edges.filter(isVariable).map(text).join(', ')}` : '';

  function opText(op: Op, id: number): string {
    switch (op.kind) {
      case 'input':
        return `input ${op.port}${op.lsb === undefined ? '' : ` from bit ${op.lsb}`}`;
      case 'join':
        return `{${op.counts.map(text).join(', ')}}`;
      case 'previous':
        return text(op.from);
      case 'hold':
        return `hold ${text(op.from)}${clause('when', op.enable)}`;
      case 'counter':
        return `count modulo ${op.modulus}${clause('when', op.enable)}${clause('clear', op.clear)}`;
      case 'blankingEnds':
        return `blanking ends${clause('clear', op.clear)}`;
      case 'ramRead':
      case 'ramWrite': {
        const ram = rams.find(({ read, write }) => read === id || write === id);
        const what =
          op.kind === 'ramWrite' ? `${text(op.from)} into ${ram?.depth} words` : nodes[ram?.write ?? id].name;
        const access = `${clause('at', ...op.address)}${clause('when', op.enable)}${clause('rewind', op.rewind)}`;
        return `${op.kind === 'ramWrite' ? 'write' : 'read'} ${what}${access}`;
      }
      default:
        return combinationalText(mapCombinational(op, { data: text, count: text, flag: text }));
    }
  }

  const lines = nodes.map((node, id) => {
    const { name, type, op, rate, group, stage, isReplicated, isInverted } = node;
    const remarks = [
      stage !== undefined && `stage ${stage}`,
      isVariable(rate.enable) && `rate ${text(rate.enable)}`,
      rate.stride > 1 && `stride ${rate.stride}`,
      group !== undefined && stage === undefined && `${groups[group].kind} group ${group}`,
      isReplicated && 'replicated',
      isInverted && 'inverted',
    ].filter(Boolean);
    const tail = remarks.length > 0 ? `  (${remarks.join(', ')})` : '';
    return `  ${name}: ${typeText(type, fullWidth(node))} = ${opText(op, id)}${tail}`;
  });
  const ports = [
    clause('outputs', ...outputValues(graph)),
    clause('enters', flow?.enters) + clause('accepts', flow?.accepts) + clause('leaves', flow?.leaves),
    graph.blanking ? ` blanking ${graph.blanking.join(', ')}` : '',
  ];
  return [`graph ${graph.name}`, ...lines, ...ports.filter(Boolean).map((line) => ` ${line}`), ''].join('\n');
}
