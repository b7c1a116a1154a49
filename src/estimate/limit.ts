// What limits a core's clock rate, in words.
import { readsOf, type Module, type Word, type WordId } from '../netlist/netlist.js';
import type { CriticalPath } from './timing.js';

export interface PathSummary {
  readonly kind: 'stall' | 'loop' | 'adder' | 'logic';
  readonly hertz: number;
  /** A noun phrase. */
  readonly text: string;
}

const isAdder = ({ operation }: Word): boolean => ['add', 'subtract', 'addConstant'].includes(operation.kind);

/** Whether the word's value comes back to it. */
function isInLoop(id: WordId, words: readonly Word[]): boolean {
  const sourcesOf = (word: WordId): WordId[] => readsOf(words[word].operation).data.map((operand) => operand.word);
  const cone = new Set(sourcesOf(id));
  for (const word of cone)
    for (const source of sourcesOf(word)) if (words[source].stage === words[id].stage) cone.add(source);
  return cone.has(id);
}

function causeOf({ words: path, enabledBits }: CriticalPath, { words }: Module): Omit<PathSummary, 'hertz'> {
  const named = (id: WordId): string => words[id].name.replace(/^core\./, '');
  if (path.length === 0) return { kind: 'logic', text: 'the registers themselves' };
  const [first] = path;
  const last = path[path.length - 1];
  if (enabledBits !== undefined) {
    const kind = path.map(named).includes('advance') ? 'stall' : 'logic';
    const cause = kind === 'stall' ? 'a stall' : `the logic from ${named(first)}`;
    return { kind, text: `${cause}, which must reach the enables of ${enabledBits} flip-flops within a clock` };
  }
  const adders = path.filter((id) => isAdder(words[id]));
  const { title } = words[adders.at(-1) ?? last].section;
  if (adders.some((id) => isInLoop(id, words)))
    return {
      kind: 'loop',
      text: `the loop of "${title}", with ${adders.length === 1 ? '1 adder' : `${adders.length} adders in a row`}`,
    };
  if (adders.length === 1)
    return { kind: 'adder', text: `one adder of ${words[adders[0]].width} bits, ${named(adders[0])} in "${title}"` };
  return { kind: 'logic', text: `the logic from ${named(first)} to ${named(last)} in "${title}"` };
}

export const summaryOf = (path: CriticalPath, module: Module): PathSummary => ({
  ...causeOf(path, module),
  hertz: 1e9 / path.period,
});
