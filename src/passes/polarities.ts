// Stores each word in the polarity that the adders behind it need, on a target whose carry chain cannot subtract. A
// register or a multiplexer inverts for nothing there. Retiming has already chosen which adders work on inverted words.
import { outputValues } from '../dataflow/graph.js';
import { sharedSign } from '../netlist/bits.js';
import { ModuleEditor } from '../netlist/editor.js';
import { readsOf, type Netlist, type Word, type WordId } from '../netlist/netlist.js';
import { demandsOf, driverOf, isWire } from '../netlist/polarity.js';
import { MIN_INVERTED_BITS } from '../retiming/sum-tree.js';
import { targetOf } from '../target/targets.js';

/** The words whose bits are read as they lie. */
function readAsTheyLie(netlist: Netlist): Set<WordId> {
  const { words } = netlist;
  const readers = words.filter(
    (word) => ['saturate', 'invert'].includes(word.operation.kind) || sharedSign(word, words),
  );
  return new Set([...outputValues(netlist), ...readers.flatMap(({ operation }) => readsOf(operation).words)]);
}

export function polarities(netlist: Netlist): Netlist {
  if (!targetOf(netlist.hardware).needsInvertedSubtrahend) return netlist;
  const fixed = readAsTheyLie(netlist);
  const isWide = ({ type, width }: Word): boolean => type === 'signed' && width >= MIN_INVERTED_BITS;
  const mayInvert = (id: WordId): boolean => isWide(netlist.words[id]) && !fixed.has(id);
  const words = netlist.words.map((word, id) => {
    const hasWideOperands = readsOf(word.operation).data.every(
      (operand) => isWide(netlist.words[operand.word]) && word.width - operand.shift >= MIN_INVERTED_BITS,
    );
    const stays = word.isInverted && mayInvert(id) && hasWideOperands && !sharedSign(word, netlist.words);
    return { ...word, isInverted: stays || undefined };
  });

  // A word is inverted only if all its adders want that.
  const wanted = new Map<WordId, boolean>([...fixed].map((word) => [driverOf(word, words), false]));
  for (const { word, inverted } of words.filter(({ width }) => width > 0).flatMap(demandsOf)) {
    const driver = driverOf(word, words);
    wanted.set(driver, inverted && (wanted.get(driver) ?? true));
  }
  // Synthesis finds a register's enable in the multiplexer before it only if both have one polarity.
  words.forEach(({ operation }, id) => {
    if (operation.kind !== 'register' || !wanted.get(id)) return;
    const { word } = operation.from;
    if (words[word].operation.kind === 'select' && !wanted.has(word)) wanted.set(word, true);
  });

  const isInverted = (id: WordId): boolean => {
    const word = words[id];
    if (!mayInvert(id)) return false;
    if (isWire(word)) return isInverted(readsOf(word.operation).data[0].word);
    const isFree = word.operation.kind === 'register' || word.operation.kind === 'select';
    return (isFree ? wanted.get(id) : word.isInverted) ?? false;
  };
  const editor = new ModuleEditor({ ...netlist, words });
  words.forEach(({ name }, id) => {
    if (isInverted(id)) editor.amend(id, { name: editor.names.take(`${name}_n`), isInverted: true });
  });
  return { ...netlist, ...editor.parts };
}
