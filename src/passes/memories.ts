// Puts each long delay into a ring in RAM. No reset clears a RAM, so what it gives is masked until it has been written.
import { countBelow } from '../dataflow/control.js';
import { fullWidth } from '../dataflow/graph.js';
import { unite } from '../math/interval.js';
import { ModuleEditor } from '../netlist/editor.js';
import {
  whole,
  type Clocked,
  type Literal,
  type Netlist,
  type Operation,
  type Word,
  type WordId,
} from '../netlist/netlist.js';
import { needsZeroHistory } from './resets.js';

/** The RAM's read register and one more register make up the rest of a delay. */
const REGISTERS_A_RING = 2;

/** The rings of one depth, stage and enable share their control. */
interface RingTiming {
  readonly depth: number;
  readonly stage?: number;
  readonly enable: readonly Literal[];
}

const keyOf = ({ depth, stage, enable }: RingTiming): string => JSON.stringify([depth, stage, enable]);

class RingBuilder {
  private readonly heads = new Map<string, WordId>();
  private readonly masks = new Map<string, Literal>();

  constructor(private readonly editor: ModuleEditor) {
    editor.words.forEach(({ operation, stage }, word) => {
      if (operation.kind === 'counter' && !operation.clear)
        this.heads.set(keyOf({ depth: operation.modulus, stage, enable: operation.enable }), word);
    });
  }

  /** What all but the last register of the delay would show. */
  ring(delay: Word, { from, beats, enable }: Extract<Clocked, { kind: 'delay' }>, isMasked: boolean): WordId {
    const { editor } = this;
    const { name, type, range, width, stage } = delay;
    const depth = beats - REGISTERS_A_RING;
    const timing = { depth, stage, enable };
    editor.section = delay.section;
    const address = [this.head(timing)];
    const content = { type, range, width, stage };
    const ram = editor.add({ kind: 'ram', from, depth, address, enable }, { ...content, name: `${name}_ram` });
    const read = editor.add(
      { kind: 'ramRead', ram, address, enable, age: depth + 1 },
      { ...content, name: `${name}_read` },
    );
    if (!isMasked) return read;
    const when = this.isWritten(timing);
    const mask: Operation =
      type === 'flag'
        ? { kind: 'logic', products: [[when, { word: read }]] }
        : { kind: 'select', cases: [{ when, from: whole(read) }] };
    return editor.add(mask, { ...content, name: `${name}_masked`, range: unite(range, { min: 0n, max: 0n }) });
  }

  private head(timing: RingTiming): WordId {
    const { depth, stage, enable } = timing;
    const count = { ...countBelow(depth), width: fullWidth(countBelow(depth)), name: `ring${depth}_s${stage}`, stage };
    const head = this.heads.get(keyOf(timing)) ?? this.editor.add({ kind: 'counter', modulus: depth, enable }, count);
    this.heads.set(keyOf(timing), head);
    return head;
  }

  private isWritten(timing: RingTiming): Literal {
    const known = this.masks.get(keyOf(timing));
    if (known) return known;
    const { editor } = this;
    const { depth, stage, enable } = timing;
    const head = this.head(timing);
    const { name } = editor.words[head];
    const flag = { type: 'flag', width: 1, stage } as const;
    const register = (from: WordId, count: number): WordId =>
      editor.add(
        { kind: 'register', from: whole(from), enable, reset: false },
        { ...flag, name: `${name}_full_r${count}` },
      );
    const isLast = editor.add(
      { kind: 'isAt', count: whole(head), value: depth - 1 },
      { ...flag, name: `${name}_last` },
    );
    const isFull = editor.flag(`${name}_full`, [], { stage }).word;
    const wasFull = register(isFull, 1);
    editor.amend(isFull, { operation: { kind: 'logic', products: [[{ word: wasFull }], [{ word: isLast }]] } });
    // The beat after the one that fills the ring reads its first entry, and the next one sees that.
    const mask = { word: register(wasFull, 2) };
    this.masks.set(keyOf(timing), mask);
    return mask;
  }
}

export function memories(netlist: Netlist): Netlist {
  const editor = new ModuleEditor(netlist);
  const rings = new RingBuilder(editor);
  netlist.words.forEach((word, id) => {
    const { operation } = word;
    if (operation.kind !== 'delay') return;
    const from = whole(rings.ring(word, operation, needsZeroHistory(netlist, word)));
    editor.amend(id, { operation: { kind: 'register', from, enable: operation.enable, reset: false } });
  });
  return { ...netlist, ...editor.parts };
}
