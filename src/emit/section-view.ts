import { signedWidth } from '../math/interval.js';
import { inOrder, isClocked, operandsOf, steeringOf, type Netlist, type Word } from '../netlist/netlist.js';
import { literalView } from './control-view.js';
import { wrap } from './header.js';
import { operationView } from './word-view.js';

export const longest = (texts: readonly unknown[]): number =>
  texts.reduce<number>((most, text) => Math.max(most, String(text).length), 0);

function noteOf({ note, type, width, range, operation }: Word): string {
  const partial = type === 'signed' && !isClocked(operation) && width < signedWidth(range);
  return [note, partial ? `only bits ${width - 1} to 0 are needed` : undefined].filter(Boolean).join('; ');
}

/** The words with equal keys together, in the order of their stages. */
function grouped(words: readonly Word[], key: (word: Word) => unknown): Word[][] {
  const groups = new Map<string, Word[]>();
  for (const word of words) {
    const text = JSON.stringify([word.stage, key(word)]);
    if (!groups.get(text)?.push(word)) groups.set(text, [word]);
  }
  return [...groups.values()].sort(([a], [b]) => a.stage - b.stage);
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

const isReset = ({ operation }: Word): boolean => operation.kind === 'register' && operation.reset;

/** Verilog wants a name declared before its use, so a RAM's own write port follows all that it reads. */
function writingSection({ operation, section }: Word, words: readonly Word[]): number | undefined {
  if (operation.kind !== 'memory' || !operation.writer) return undefined;
  return Math.max(section, ...[operation.from.word, ...steeringOf(operation)].map((word) => words[word].section));
}

function sectionView(netlist: Netlist, built: readonly Word[], section: number, isAsync: boolean): object {
  const { words, stages } = netlist;
  const own = built.filter((word) => word.section === section);
  const msbWidth = longest(own.map((word) => word.width - 1));
  const enableOf = ({ operation }: Word): object | false =>
    isClocked(operation) && literalView(operation.enable, words);
  const views = (group: readonly Word[]): object[] => {
    const nameWidth = longest(group.map((word) => word.name));
    return group.map((word) => {
      const { name, type, stage, width, operation } = word;
      // These fill their lines, so their notes go above.
      const [above, beside] = ['add', 'subtract', 'select', 'lookup'].includes(operation.kind)
        ? [noteOf(word), '']
        : ['', noteOf(word)];
      return {
        ...{ name, nameWidth, type, stage, width, above, beside, enable: enableOf(word) },
        ...{ msb: width - 1, msbWidth, typeWidth: 'signed [:0]'.length + msbWidth },
        ...operationView(word, netlist),
      };
    });
  };
  const ofKind = (kind: string): Word[] => own.filter((word) => word.operation.kind === kind);
  const wires = own.filter((word) => !isClocked(word.operation));
  const registers = inChains(ofKind('register'), words);
  const clocked = [...registers, ...ofKind('counter'), ...ofKind('memory')];
  const process = (own: readonly Word[]): object => ({
    loads: grouped(own, enableOf).map((group) => ({
      stage: group[0].stage,
      enable: enableOf(group[0]),
      registers: views(group),
    })),
    resets: views(own.filter(isReset)),
  });
  // A register that shared a process with an asynchronous reset would have to hold during it.
  const apart = isAsync ? registers.filter(isReset) : [];
  return {
    words: views([...wires, ...clocked]),
    stages: grouped(wires, () => 0).map((group) => ({
      stage: group[0].stage,
      isOutput: group[0].stage === stages,
      wires: views(group),
    })),
    clocked: views(clocked),
    counters: views(ofKind('counter')),
    memories: views(ofKind('memory')),
    writes: views(built.filter((word) => writingSection(word, words) === section)),
    ...process(registers.filter((word) => !apart.includes(word))),
    asynchronous: apart.length > 0 && process(apart),
  };
}

export function sectionViews(netlist: Netlist, isAsync: boolean): object[] {
  const built = inOrder(netlist).map((word) => netlist.words[word]);
  return netlist.sections.map(({ title, description }, section) => ({
    title,
    label: title
      .toLowerCase()
      .replace(/ (?=\d)/g, '')
      .replace(/\W+/g, '_'),
    description: description.flatMap((line) => wrap(line)),
    ...sectionView(netlist, built, section, isAsync),
  }));
}
