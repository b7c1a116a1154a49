import { busBits, laneBits, sidebandsOf, type Netlist } from '../netlist/netlist.js';
import { discardedBits } from '../netlist/trim.js';
import { longest, sectionViews } from './section-view.js';
import { atPort, skidView } from './skid-view.js';
import { bitsOf } from './word-view.js';

/** Lane padding and discarded fractions: the bits that nothing reads, on purpose. */
function unusedBits(netlist: Netlist): object[] {
  const { words, inputs, controls } = netlist;
  const discarded = discardedBits(netlist);
  const keeps = words.flatMap(({ operation, width }) =>
    operation.kind === 'input' && operation.port === 'tkeep' && width > 0 ? [operation.lsb] : [],
  );
  const unused = words.flatMap(({ name, width, operation }, i) => {
    const runs = discarded[i].map((run) => ({ name, ...run }));
    const lane =
      operation.kind === 'input' && operation.port === 'tdata' && inputs.find(({ lsb }) => lsb === operation.lsb);
    if (lane && width < laneBits(lane))
      runs.push({ name: 's_axis_tdata', msb: lane.lsb + laneBits(lane) - 1, lsb: lane.lsb + width });
    return runs;
  });
  const spareKeeps = inputs.map((lane) => ({
    name: 's_axis_tkeep',
    msb: (lane.lsb + laneBits(lane)) / 8 - 1,
    lsb: lane.lsb / 8 + Number(keeps.includes(lane.lsb / 8)),
  }));
  return [...unused, ...(controls.tlast === undefined ? [] : spareKeeps.filter(({ msb, lsb }) => msb >= lsb))];
}

function streamPorts(
  netlist: Netlist,
  side: 'inputs' | 'outputs',
): { name: string; isInput: boolean; msb: number; range: string }[] {
  const ports = [
    { name: 'tdata', width: busBits(netlist[side]) },
    ...sidebandsOf(netlist, side),
    { name: 'tvalid', width: 1 },
    ...(netlist.backpressure ? [{ name: 'tready', width: 1 }] : []),
  ];
  return ports.map(({ name, width }) => ({
    name: `${side === 'inputs' ? 's' : 'm'}_axis_${name}`,
    isInput: (side === 'inputs') !== (name === 'tready'),
    msb: width - 1,
    range: ['tvalid', 'tready', 'tlast'].includes(name) ? '' : `[${width - 1}:0]`,
  }));
}

export const portsOfCore = (netlist: Netlist): { name: string; isInput: boolean; width: number }[] => [
  ...['clk', 'rst'].map((name) => ({ name, isInput: true, width: 1 })),
  ...[...streamPorts(netlist, 'inputs'), ...streamPorts(netlist, 'outputs')].map((port) => ({
    ...port,
    width: port.msb + 1,
  })),
];

export function coreView(netlist: Netlist, header: readonly string[]): object {
  const { name, backpressure, stages, outputs, controls, words } = netlist;
  const [inputPorts, outputPorts] = [streamPorts(netlist, 'inputs'), streamPorts(netlist, 'outputs')];
  const nameOf = (word?: number): string | false => word !== undefined && words[word].name;
  const shown = (word?: number): string | false => word !== undefined && atPort(netlist, word).name;
  return {
    ...{ header, name, backpressure, stages, inputPorts, outputPorts },
    lastStage: stages - 1,
    beforeLastStage: stages - 2,
    rangeWidth: longest([...inputPorts, ...outputPorts].map(({ range }) => range)),
    ...{ enters: nameOf(controls.enters), accepts: nameOf(controls.accepts), leaves: nameOf(controls.leaves) },
    ...{ tlast: shown(controls.tlast), tid: shown(controls.tid), tuser: shown(controls.tuser) },
    skid: skidView(netlist),
    sections: sectionViews(netlist),
    lanes: outputs.map((lane) => ({
      msb: lane.lsb + laneBits(lane) - 1,
      lsb: lane.lsb,
      a: bitsOf(atPort(netlist, lane.word), laneBits(lane)),
      keep: shown(lane.keep),
      bytes: laneBits(lane) / 8,
      keepMsb: (lane.lsb + laneBits(lane)) / 8 - 1,
      keepLsb: lane.lsb / 8,
    })),
    unused: unusedBits(netlist),
  };
}
