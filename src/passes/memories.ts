// Puts each long delay into a ring in RAM. No reset clears a RAM, so what it gives is masked until it has been written.
import { countBelow } from '../dataflow/control.js';
import { fullWidth } from '../dataflow/graph.js';
import { isRetimed, type Hardware } from '../ladder/hardware.js';
import { unite } from '../math/interval.js';
import { ModuleEditor } from '../netlist/editor.js';
import {
  whole,
  type Clocked,
  type Literal,
  type Netlist,
  type Operation,
  type RingPort,
  type Word,
  type WordId,
} from '../netlist/netlist.js';
import { REGISTERS_AFTER_RING, ringDepth } from '../target/storage.js';
import { targetOf } from '../target/targets.js';
import { needsZeroHistory } from './resets.js';

/** The rings of one depth, stage and enable share their control. */
interface RingTiming extends RingPort {
  readonly depth: number;
  readonly start: number;
}

const keyOf = ({ depth, start, stage, enable }: RingTiming): string => JSON.stringify([depth, start, stage, enable]);

class RingBuilder {
  private readonly heads = new Map<string, WordId>();
  private readonly masks = new Map<string, Literal>();

  constructor(
    private readonly editor: ModuleEditor,
    private readonly hardware: Hardware,
  ) {
    editor.words.forEach(({ operation, stage = 0 }, word) => {
      if (operation.kind === 'counter' && !operation.clear)
        this.heads.set(keyOf({ depth: operation.modulus, start: 0, stage, enable: operation.enable }), word);
    });
  }

  /** What all but the last register of the delay would show. */
  ring(delay: Word, { from, beats, write, read }: Extract<Clocked, { kind: 'delay' }>): WordId {
    const { editor, hardware } = this;
    const { name, type, range, width, silent, stage = 0 } = delay;
    const neverCollides = isRetimed(hardware);
    // In format 1 a ring has no free word, and reads the one that it writes.
    const depth = neverCollides ? ringDepth(targetOf(hardware), beats) : beats - REGISTERS_AFTER_RING - 1;
    const age = beats - REGISTERS_AFTER_RING - (stage - write.stage);
    // Its own stage sees the read register a beat later.
    const behind = age - Number(read.stage === stage);
    const reading = { ...read, depth, start: (depth - behind) % depth };
    editor.section = delay.section;
    const content = { type, range, width };
    const ram = editor.add(
      {
        kind: 'ram',
        from,
        depth,
        neverCollides,
        address: [this.head({ ...write, depth, start: 0 })],
        enable: write.enable,
      },
      { ...content, stage: write.stage, name: `${name}_ram` },
    );
    const given = editor.add(
      { kind: 'ramRead', ram, address: [this.head(reading)], enable: read.enable, ring: { stage, age } },
      { ...content, stage: read.stage, silent, name: `${name}_read` },
    );
    if (behind === 0 || !needsZeroHistory(hardware, type)) return given;
    const when = this.isWritten(reading);
    const mask: Operation =
      type === 'flag'
        ? { kind: 'logic', products: [[when, { word: given }]] }
        : { kind: 'select', cases: [{ when, from: whole(given) }] };
    const blank = silent ?? 0n;
    const draft = {
      ...content,
      stage,
      silent,
      name: `${name}_masked`,
      range: unite(range, { min: blank, max: blank }),
    };
    return editor.add(mask, draft);
  }

  private head(timing: RingTiming): WordId {
    const { depth, start, stage, enable } = timing;
    const name = `ring${depth}_s${stage}${start > 0 ? `_back${depth - start}` : ''}`;
    const count = { ...countBelow(depth), width: fullWidth(countBelow(depth)), name, stage };
    const head =
      this.heads.get(keyOf(timing)) ??
      this.editor.add({ kind: 'counter', modulus: depth, start: start || undefined, enable }, count);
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
  const rings = new RingBuilder(editor, netlist.hardware);
  netlist.words.forEach((word, id) => {
    const { operation } = word;
    if (operation.kind !== 'delay') return;
    const from = whole(rings.ring(word, operation));
    editor.amend(id, { operation: { kind: 'register', from, enable: operation.enable, reset: false } });
  });
  return { ...netlist, ...editor.parts };
}
