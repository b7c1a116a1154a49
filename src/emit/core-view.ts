import type { Hardware } from '../ladder/design.js';
import { laneBits, type Netlist } from '../netlist/netlist.js';
import { discardedBits } from '../netlist/trim.js';
import { assertionView } from './assertion-view.js';
import { moduleView } from './module-view.js';
import { corePorts } from './ports.js';
import { sectionViews } from './section-view.js';
import { atPort, skidView } from './skid-view.js';
import { bitsOf, uncentredView } from './word-view.js';

const hasKeep = ({ sidebands }: Netlist): boolean => sidebands.inputs.some(({ name }) => name === 'tkeep');

/** Lane padding and discarded fractions: the bits that nothing reads, on purpose. */
function unusedBits(netlist: Netlist): object[] {
  const { words, inputs } = netlist;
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
  return [...unused, ...(hasKeep(netlist) ? spareKeeps.filter(({ msb, lsb }) => msb >= lsb) : [])];
}

export function coreView(netlist: Netlist, hardware: Hardware, header: readonly string[]): object {
  const { name, backpressure, stages, outputs, controls, words } = netlist;
  const nameOf = (word?: number): string | false => word !== undefined && words[word].name;
  const shown = (word?: number): string | false => word !== undefined && atPort(netlist, word).name;
  return {
    ...moduleView(name, header, corePorts(netlist, hardware), hardware),
    stages,
    lastStage: stages - 1,
    beforeLastStage: stages - 2,
    canHalt: backpressure || (hardware.clockEnable ?? false),
    ...{ enters: nameOf(controls.enters), accepts: nameOf(controls.accepts), leaves: nameOf(controls.leaves) },
    hasKeep: hasKeep(netlist),
    sidebands: netlist.sidebands.outputs.flatMap(({ name, word, isFlag = false }) =>
      word === undefined ? [] : [{ name, isFlag, word: shown(word) }],
    ),
    skid: skidView(netlist),
    sections: sectionViews(netlist, hardware.asyncReset ?? false),
    lanes: outputs.map((lane) => ({
      msb: lane.lsb + laneBits(lane) - 1,
      lsb: lane.lsb,
      a: bitsOf(atPort(netlist, lane.word), laneBits(lane)),
      unsigned: (lane.unsigned ?? false) && uncentredView(atPort(netlist, lane.word)),
      keep: shown(lane.keep),
      bytes: laneBits(lane) / 8,
      keepMsb: (lane.lsb + laneBits(lane)) / 8 - 1,
      keepLsb: lane.lsb / 8,
    })),
    assertions: assertionView(netlist),
    unused: unusedBits(netlist),
  };
}
