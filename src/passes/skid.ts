// Adds a skid buffer behind the last stage, so that s_axis_tready comes from a register and not from m_axis_tready.
import { outputValues } from '../dataflow/graph.js';
import { ModuleEditor } from '../netlist/editor.js';
import { inverted, mapOperands, whole, type Literal, type Netlist, type WordId } from '../netlist/netlist.js';

const SKID_SECTION = {
  title: 'Skid buffer',
  description: ['A beat that the receiver does not take waits here, and the pipeline stalls from the next clock on.'],
};

export function skid(netlist: Netlist): Netlist {
  const { backpressure, registeredReady, clockEnable } = netlist.hardware;
  if (!backpressure || !registeredReady) return netlist;
  const editor = new ModuleEditor(netlist);
  const flag = (name: string): Literal => ({ word: editor.named(name) });
  editor.open(SKID_SECTION, editor.sections.length - 1);

  const isFull = editor.flag('skid_valid', []);
  const offers = [[isFull], [{ word: editor.named('valid'), bit: netlist.stages }]];
  const refuses = inverted(flag('m_axis_tready'));
  const waits = editor.flag(
    'beat_waits',
    offers.map((offer) => [...offer, refuses]),
  );
  const enable = clockEnable ? [flag('ce')] : [];
  editor.amend(isFull.word, { operation: { kind: 'register', from: whole(waits.word), enable, reset: true } });
  editor.amend(editor.named('advance'), { operation: { kind: 'logic', products: [[inverted(isFull)]] } });
  editor.amend(editor.named('m_axis_tvalid'), { operation: { kind: 'logic', products: offers } });

  const shown = new Map<WordId | undefined, WordId>();
  for (const word of outputValues(netlist)) {
    const { type, range, width, carries, name: own } = editor.words[word];
    const name = carries?.name ?? own;
    const from = whole(word);
    const spare = editor.add(
      { kind: 'register', from, enable: [flag('advance')], reset: false },
      { name: `${name}_skid`, type, range, width },
    );
    const cases = [{ when: isFull, from: whole(spare) }];
    shown.set(
      word,
      editor.add({ kind: 'select', cases, otherwise: from }, { name: `${name}_port`, type, range, width }),
    );
  }
  const buffered = <T extends { readonly word?: WordId }>(operand: T): T => ({
    ...operand,
    word: shown.get(operand.word) ?? operand.word,
  });
  netlist.words.forEach(({ direction }, word) => {
    if (direction !== 'output') return;
    const map = { data: buffered, count: buffered, flag: buffered, field: buffered };
    editor.amend(word, { operation: mapOperands(editor.words[word].operation, map) });
  });
  return { ...netlist, ...editor.parts };
}
