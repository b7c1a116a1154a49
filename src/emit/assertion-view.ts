// Simulation-only checks that each adder's exact result stays in its proved range, which its width holds.
import type { Term } from '../formats/certificate-file.js';
import { signedWidth } from '../math/interval.js';
import { isClocked, type Netlist, type Word } from '../netlist/netlist.js';
import { ruleOf } from './certificate.js';
import { literalView } from './control-view.js';
import { bitsOf } from './word-view.js';

const holdsAll = ({ width, range }: Word): boolean => width >= signedWidth(range);

/** What tells the beats in which a word means something: false for all, and undefined if no flag is built for it. */
function enableOf({ stage, rounds }: Word, words: readonly Word[]): object | false | undefined {
  if (!rounds || rounds.every(Boolean)) return false;
  const peers = words.filter((word) => word.rounds === rounds && word.stage === stage && word.width > 0);
  const [enable] = peers.flatMap(({ operation }) => (isClocked(operation) && operation.enable) || []);
  return enable && literalView(enable, words);
}

/** Past the end of a frame a word may hold anything, so only streams have them. */
export function assertionView({ words, stages, controls }: Netlist): object | false {
  const named = new Map(words.map((word) => [word.name, word]));
  const operand = ({ word }: Term): Word => named.get(word) as Word;
  const adders = words.flatMap((word) => {
    const rule = ruleOf(word, words);
    if (rule.is !== 'sum' || (rule.terms.length < 2 && !rule.plus) || word.stage === stages) return [];
    const enable = enableOf(word, words);
    const isChecked = enable !== undefined && [word, ...rule.terms.map(operand)].every(holdsAll);
    return isChecked ? [{ word, enable, terms: rule.terms, plus: BigInt(rule.plus ?? 0) }] : [];
  });
  if (controls.enters !== undefined || adders.length === 0) return false;
  const widths = adders.map(({ word, terms }) =>
    Math.max(word.width, ...terms.map((term) => operand(term).width + (term.shift ?? 0))),
  );
  const width = 2 + Math.max(...widths);
  const number = (value: bigint): object => ({
    ...{ isNegative: value < 0n, size: value < 0n ? -value : value, width },
    // A VHDL integer has 32 bits.
    binary:
      signedWidth({ min: value, max: value }) > 31 && BigInt.asUintN(width, value).toString(2).padStart(width, '0'),
  });
  return {
    msb: width - 1,
    nameMsb: 8 * Math.max(...adders.map(({ word }) => word.name.length)) - 1,
    checks: adders.map(({ word: { name, stage, range }, enable, terms, plus }) => ({
      ...{ name, stage, enable, least: number(range.min), most: number(range.max), plus: plus !== 0n && number(plus) },
      terms: terms.map((term) => ({ negative: term.negative ?? false, a: bitsOf(operand(term), width, term.shift) })),
    })),
  };
}
