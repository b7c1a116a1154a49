// Simulation-only checks that each adder's exact result stays in its proved range, which its width holds.
import { signedWidth } from '../../math/interval.js';
import { isClocked, wordNamed, type Literal, type Netlist, type Operand, type Word } from '../../netlist/netlist.js';
import { binary, bitsView, type BitsView, type LiteralView } from './bits-view.js';
import { conditionView } from './clocked-view.js';

interface SignedView {
  readonly isNegative: boolean;
  readonly size: string;
  readonly width: number;
  /** For one that is too large for a VHDL integer. */
  readonly binary: string | false;
}

export interface AssertionsView {
  readonly msb: number;
  readonly nameMsb: number;
  readonly checks: readonly {
    readonly name: string;
    readonly when: readonly LiteralView[];
    readonly least: SignedView;
    readonly most: SignedView;
    readonly plus: SignedView | false;
    readonly terms: readonly { readonly negative: boolean; readonly a: BitsView }[];
  }[];
}

interface Sum {
  readonly terms: readonly (Operand & { readonly negative?: boolean })[];
  readonly plus: bigint;
}

function sumOf({ operation }: Word): Sum | undefined {
  switch (operation.kind) {
    case 'add':
    case 'subtract':
      return {
        terms: [operation.left, { ...operation.right, negative: operation.kind === 'subtract' }],
        plus: operation.fill ?? 0n,
      };
    case 'addConstant':
      return { terms: [operation.from], plus: operation.constant };
    case 'invert':
      return { terms: [{ ...operation.from, negative: true }], plus: -1n };
    default:
      return undefined;
  }
}

const holdsAll = ({ width, range }: Word): boolean => width >= signedWidth(range);

const waitsForBeats = ({ operation }: Word): boolean =>
  isClocked(operation) && !(operation.kind === 'register' && operation.isFreeRunning);

/** What holds on the beats in which a word means something; undefined if no flag is built for that. */
function meaningfulBeats(
  { stage, rounds }: Word,
  words: readonly Word[],
  load: number,
): readonly Literal[] | undefined {
  if (!rounds || rounds.every(Boolean)) return [{ word: load, bit: stage }];
  const peer = words.find(
    (word) => word.rounds === rounds && word.stage === stage && word.width > 0 && waitsForBeats(word),
  );
  return peer && isClocked(peer.operation) ? peer.operation.enable : undefined;
}

/** Past the end of a frame a word may hold anything, so only streams have them. */
export function assertionsView(core: Netlist): AssertionsView | false {
  if (core.flow) return false;
  const { words } = core;
  const load = wordNamed(core, 'load');
  const adders = words.flatMap((word) => {
    const sum = sumOf(word);
    const isWhole = sum && [word, ...sum.terms.map((term) => words[term.word])].every(holdsAll);
    const enable = isWhole && meaningfulBeats(word, words, load);
    return enable ? [{ word, enable, ...sum }] : [];
  });
  if (adders.length === 0) return false;
  const widest = adders.map(({ word, terms }) =>
    Math.max(word.width, ...terms.map((term) => words[term.word].width + term.shift)),
  );
  const width = 2 + Math.max(...widest);
  const signed = (value: bigint): SignedView => ({
    isNegative: value < 0n,
    size: String(value < 0n ? -value : value),
    width,
    binary: signedWidth({ min: value, max: value }) > 31 && binary(value, width),
  });
  return {
    msb: width - 1,
    nameMsb: 8 * Math.max(...adders.map(({ word }) => word.name.length)) - 1,
    checks: adders.map(({ word: { name, range }, enable, terms, plus }) => ({
      name,
      when: conditionView(enable, words),
      least: signed(range.min),
      most: signed(range.max),
      plus: plus !== 0n && signed(plus),
      terms: terms.map(({ word, shift, negative = false }) => ({
        negative,
        a: bitsView(words[word], width, { pad: shift }),
      })),
    })),
  };
}
