// Lays the output lanes and sidebands on their ports.
import { laneBits } from '../interface/core.js';
import { portName } from '../interface/ports.js';
import { ModuleEditor } from '../netlist/editor.js';
import type { BitField, Netlist } from '../netlist/netlist.js';

const OUTPUT = { direction: 'output' } as const;

function laneFields(lane: Netlist['outputs'][number]): BitField[] {
  const { value: word, width } = lane;
  if (!lane.unsigned) return [{ word, lsb: 0, width: laneBits(lane) }];
  // To add half its range to a sample inverts its top bit.
  const fields = [
    { lsb: 0, width: laneBits(lane) - width },
    { word, lsb: width - 1, width: 1, inverted: true },
    { word, lsb: 0, width: width - 1 },
  ];
  return fields.filter((field) => field.width > 0);
}

export function ports(netlist: Netlist): Netlist {
  const editor = new ModuleEditor(netlist);
  editor.section = editor.words[editor.named('m_axis_tvalid')].section;
  const lanes = netlist.outputs.toReversed();
  editor.concat('m_axis_tdata', lanes.flatMap(laneFields), OUTPUT);
  const keeps = lanes.map((lane) => ({
    word: lane.keep,
    lsb: 0,
    width: laneBits(lane) / 8,
    inverted: lane.keep === undefined,
  }));
  for (const { name, value, width, isFlag } of netlist.sidebands.outputs) {
    const port = portName('outputs', name);
    if (value === undefined) editor.concat(port, keeps, OUTPUT);
    else if (isFlag) editor.flag(port, [[{ word: value }]], OUTPUT);
    else editor.concat(port, [{ word: value, lsb: 0, width }], OUTPUT);
  }
  return { ...netlist, ...editor.parts };
}
