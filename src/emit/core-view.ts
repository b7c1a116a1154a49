import { signedWidth } from '../math/interval.js';
import { busBits, laneBits, type Netlist, type Word } from '../netlist/netlist.js';
import { discardedBits } from '../netlist/trim.js';
import { wrap } from './header.js';
import { bitsOf, operationView } from './word-view.js';

const longest = (texts: readonly unknown[]): number => Math.max(0, ...texts.map((text) => String(text).length));

function noteOf({ note, width, range, operation }: Word): string {
  const partial = operation.kind !== 'register' && width < signedWidth(range);
  return [note, partial ? `only the low ${width} bits are needed` : undefined].filter(Boolean).join('; ');
}

function sectionViews({ sections, words, inputs }: Netlist): object[] {
  const laneLsbs = inputs.map((lane) => lane.lsb);
  const view = (word: Word): object => {
    const { name, width } = word;
    return { name, width, msb: width - 1, note: noteOf(word), ...operationView(word, words, laneLsbs) };
  };
  return sections.map(({ title, description }, section) => {
    const own = words.filter((word) => word.section === section && word.width > 0);
    const registers = own.filter((word) => word.operation.kind === 'register');
    const wires = own.filter((word) => word.operation.kind !== 'register');
    const stages = [...new Set(registers.map((word) => word.stage))].sort((a, b) => a - b);
    return {
      title,
      description: description.flatMap((line) => wrap(line)),
      nameWidth: longest(own.map((word) => word.name)),
      wireWidth: longest(wires.map((word) => word.name)),
      registerWidth: longest(registers.map((word) => word.name)),
      msbWidth: longest(own.map((word) => word.width - 1)),
      words: own.map(view),
      wires: wires.map(view),
      registers: registers.map(view),
      loads: stages.map((stage) => ({ stage, registers: registers.filter((word) => word.stage === stage).map(view) })),
      resets: registers.filter(({ operation }) => operation.kind === 'register' && operation.reset).map(view),
    };
  });
}

/** Lane padding and discarded fractions: the bits that nothing reads, on purpose. */
function unusedBits(netlist: Netlist): object[] {
  const discarded = discardedBits(netlist);
  return netlist.words.flatMap(({ name, width, operation }, i) => {
    const unused = discarded[i] > 0 ? [{ name, msb: discarded[i] - 1, lsb: 0 }] : [];
    const lane = operation.kind === 'input' ? netlist.inputs[operation.lane] : undefined;
    if (lane && width < laneBits(lane))
      unused.push({ name: 's_axis_tdata', msb: lane.lsb + laneBits(lane) - 1, lsb: lane.lsb + width });
    return unused;
  });
}

export function coreView(netlist: Netlist, header: readonly string[]): object {
  const { name, backpressure, latency, inputs, outputs, words } = netlist;
  const [inputMsb, outputMsb] = [busBits(inputs) - 1, busBits(outputs) - 1];
  return {
    header,
    name,
    backpressure,
    latency,
    lastStage: latency - 1,
    inputMsb,
    outputMsb,
    inputRange: `[${inputMsb}:0]`,
    outputRange: `[${outputMsb}:0]`,
    rangeWidth: longest([inputMsb, outputMsb]) + '[:0]'.length,
    sections: sectionViews(netlist),
    lanes: outputs.map((lane) => ({
      msb: lane.lsb + laneBits(lane) - 1,
      lsb: lane.lsb,
      a: bitsOf(words[lane.word], laneBits(lane)),
    })),
    unused: unusedBits(netlist),
  };
}
