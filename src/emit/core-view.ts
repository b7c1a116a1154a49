import { signedWidth } from '../math/interval.js';
import { busBits, laneBits, operandsOf, type Netlist, type Word } from '../netlist/netlist.js';
import { discardedBits } from '../netlist/trim.js';
import { wrap } from './header.js';
import { bitsOf, operationView } from './word-view.js';

const longest = (texts: readonly unknown[]): number => Math.max(0, ...texts.map((text) => String(text).length));

function noteOf({ note, width, range, operation }: Word): string {
  const partial = operation.kind !== 'register' && width < signedWidth(range);
  return [note, partial ? `only bits ${width - 1} to 0 are needed` : undefined].filter(Boolean).join('; ');
}

/** The words of each stage that has any, in the order of the stages. */
function byStage(words: readonly Word[]): { stage: number; words: Word[] }[] {
  const stages = [...new Set(words.map((word) => word.stage))].sort((a, b) => a - b);
  return stages.map((stage) => ({ stage, words: words.filter((word) => word.stage === stage) }));
}

/** Puts the registers that carry one word next to each other. */
function inChains(registers: readonly Word[], words: readonly Word[]): Word[] {
  const carried = ({ operation }: Word): number => {
    let at = operandsOf(operation)[0].word;
    while (words[at].operation.kind === 'register') at = operandsOf(words[at].operation)[0].word;
    return at;
  };
  const keyed = registers.map((word) => ({ word, key: carried(word) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ word }) => word);
}

function sectionViews({ sections, words, inputs, latency }: Netlist): object[] {
  const laneLsbs = inputs.map((lane) => lane.lsb);
  const views = (group: readonly Word[]): object[] => {
    const nameWidth = longest(group.map((word) => word.name));
    return group.map((word) => {
      const { name, width, operation } = word;
      // A sum fills its line, so its note goes above.
      const [above, beside] = 'left' in operation ? [noteOf(word), ''] : ['', noteOf(word)];
      return { name, nameWidth, width, msb: width - 1, above, beside, ...operationView(word, words, laneLsbs) };
    });
  };
  return sections.map(({ title, description }, section) => {
    const own = words.filter((word) => word.section === section && word.width > 0);
    const wires = own.filter((word) => word.operation.kind !== 'register');
    const registers = inChains(
      own.filter((word) => word.operation.kind === 'register'),
      words,
    );
    return {
      title,
      label: title
        .toLowerCase()
        .replace(/ (?=\d)/, '')
        .replace(/\W+/g, '_'),
      description: description.flatMap((line) => wrap(line)),
      msbWidth: longest(own.map((word) => word.width - 1)),
      words: views([...wires, ...registers]),
      stages: byStage(wires).map(({ stage, words }) => ({
        stage,
        isOutput: stage === latency,
        wires: views(words),
      })),
      registers: views(registers),
      loads: byStage(registers).map(({ stage, words }) => ({ stage, registers: views(words) })),
      resets: views(registers.filter(({ operation }) => operation.kind === 'register' && operation.reset)),
    };
  });
}

/** Lane padding and discarded fractions: the bits that nothing reads, on purpose. */
function unusedBits(netlist: Netlist): object[] {
  const discarded = discardedBits(netlist);
  return netlist.words.flatMap(({ name, width, operation }, i) => {
    const unused = discarded[i].map((run) => ({ name, ...run }));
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
