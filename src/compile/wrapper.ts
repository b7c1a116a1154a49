// The wrappers for one sample a beat: one pairs the analysis core's input, the other splits the synthesis core's output.
import { countBelow } from '../dataflow/control.js';
import { fullWidth } from '../dataflow/graph.js';
import { laneBits, sampleSide } from '../interface/core.js';
import { allPorts, portName, topPorts, type Port } from '../interface/ports.js';
import { ModuleEditor } from '../netlist/editor.js';
import {
  inverted,
  whole,
  type Literal,
  type Module,
  type Netlist,
  type Operation,
  type WordId,
} from '../netlist/netlist.js';
import { delayLines } from '../passes/delay-lines.js';

export interface Wrapper extends Module {
  /** Without tready, the odd samples of a round leave in clocks in which no beat may come. */
  readonly roundGap?: number;
}

/** What both wrappers are built from. The samples of a round are all even or all odd. */
class WrapperBuilder {
  readonly editor: ModuleEditor;
  /** The words on the core's stream of pairs, by the signal's name. */
  readonly pair = new Map<string, WordId>();
  readonly isOdd: Literal;
  /** A sample passes the serial port. */
  readonly moves: Literal;
  private readonly signals: number;

  constructor(
    name: string,
    readonly core: Netlist,
    readonly serialPorts: readonly Port[],
    description: string,
  ) {
    this.editor = new ModuleEditor({ name, words: [], sections: [{ title: 'Pairs', description: [description] }] });
    this.signals = core.hardware.interleave ?? 1;
    this.isOdd = this.editor.flag('is_odd', []);
    this.moves = this.editor.flag('moves', []);
  }

  flag(name: string): Literal {
    return { word: this.editor.named(name) };
  }

  /** The flag in a list, which is empty if the module has no such word. */
  optional(name: string): Literal[] {
    return this.editor.names.has(name) ? [this.flag(name)] : [];
  }

  /** What the word was when its signal's last sample moved. */
  held(word: WordId): WordId {
    const { name, type, width } = this.editor.words[word];
    let last = word;
    for (let count = 1; count <= this.signals; count++) {
      const operation: Operation = { kind: 'register', from: whole(last), enable: [this.moves], reset: false };
      last = this.editor.add(operation, { name: `${name}_r${count}`, type, width, carries: { name, count } });
    }
    return last;
  }

  /** A sample moves when any of the products holds. After an even round, an odd one comes if all of `hasOdd` holds. */
  takeTurns(products: readonly (readonly Literal[])[], hasOdd: readonly Literal[]): Literal {
    const { editor, signals, isOdd, moves } = this;
    const enabled = products.map((product) => [...this.optional('ce'), ...product]);
    editor.amend(moves.word, { operation: { kind: 'logic', products: enabled } });
    const oddFollows = editor.flag('odd_follows', [[inverted(isOdd), ...hasOdd]]);
    const enable = [moves];
    if (signals > 1) {
      const count = { ...countBelow(signals), width: fullWidth(countBelow(signals)), name: 'turn' };
      const turn = whole(editor.add({ kind: 'counter', modulus: signals, enable: [moves] }, count));
      const draft = { name: 'ends_round', type: 'flag', width: 1 } as const;
      enable.push({ word: editor.add({ kind: 'isAt', count: turn, value: signals - 1 }, draft) });
    }
    editor.amend(isOdd.word, { operation: { kind: 'register', from: whole(oddFollows.word), enable, reset: true } });
    return oddFollows;
  }
}

function pairSamples(builder: WrapperBuilder): void {
  const { editor, pair, isOdd, core } = builder;
  const width = laneBits(core.inputs[0]);
  const sample = editor.named('s_axis_tdata');
  const isValid = builder.flag('s_axis_tvalid');
  const [isReady, isLast] = ['pair_tready', 's_axis_tlast'].map((name) => builder.optional(name));
  const oddFollows = builder.takeTurns([[isValid, ...isReady]], isLast.map(inverted));
  let even = builder.held(sample);
  if (isLast.length > 0) {
    // A frame's last sample may be an even one, which then leaves alone.
    const cases = [{ when: isOdd, from: whole(even) }];
    even = editor.add({ kind: 'select', cases, otherwise: whole(sample) }, { name: 'even', type: 'bits', width });
    const keeps = [
      { word: isOdd.word, lsb: 0, width: width / 8 },
      { lsb: 0, width: width / 8, inverted: true },
    ];
    pair.set('tkeep', editor.concat('pair_tkeep', keeps));
  }
  pair.set(
    'tdata',
    editor.concat(
      'pair_tdata',
      [sample, even].map((word) => ({ word, lsb: 0, width })),
    ),
  );
  pair.set('tvalid', editor.flag('pair_tvalid', [[isValid, inverted(oddFollows)]]).word);
  if (isReady.length > 0) editor.flag('s_axis_tready', [isReady], { direction: 'output' });
}

function splitPairs(builder: WrapperBuilder): void {
  const { editor, pair, isOdd, core } = builder;
  const width = laneBits(core.outputs[0]);
  const offers = [[isOdd], [builder.flag('pair_tvalid')]];
  const isReady = builder.optional('m_axis_tready');
  const hasOdd = builder.optional('pair_tkeep').map((keep) => ({ ...keep, bit: width / 8 }));
  const oddFollows = builder.takeTurns(
    offers.map((offer) => [...offer, ...isReady]),
    hasOdd,
  );
  const [even, odd] = ['even', 'odd'].map((name, lane) =>
    editor.concat(name, [{ word: pair.get('tdata'), lsb: lane * width, width }]),
  );
  if (isReady.length > 0) pair.set('tready', editor.flag('pair_tready', [[...isReady, inverted(isOdd)]]).word);

  for (const port of builder.serialPorts.filter(({ isInput }) => !isInput)) {
    const { signal } = port;
    if (signal === 'tvalid') {
      editor.port(port, { kind: 'logic', products: offers });
      continue;
    }
    const own = editor.named(`pair_${signal}`);
    // An odd sample takes its sidebands along while it waits.
    const cases = [{ when: isOdd, from: whole(builder.held(signal === 'tdata' ? odd : own)) }];
    const ofEven =
      signal === 'tdata' ? even : signal === 'tlast' ? editor.flag('ends_even', [[inverted(oddFollows)]]).word : own;
    editor.port(port, { kind: 'select', cases, otherwise: whole(ofEven) });
  }
}

export function wrapperOf(core: Netlist): Wrapper | undefined {
  const { role, hardware } = core;
  if (hardware.samplesPerBeat !== 1) return undefined;
  const name = `${core.name}_serial`;
  const ports = topPorts(core, hardware);
  const side = sampleSide(role);
  const [serialPorts, pairPorts] = [ports, core.ports].map((own) =>
    side === 'inputs' ? own.inputPorts : own.outputPorts,
  );
  const waiting =
    side === 'inputs' ? 'An even sample waits for its odd one.' : 'An odd sample waits while its even one leaves.';
  const builder = new WrapperBuilder(name, core, serialPorts, `The core has a stream of (even, odd) pairs. ${waiting}`);
  const { editor, pair } = builder;
  for (const port of allPorts(ports)) if (port.isInput || !serialPorts.includes(port)) editor.port(port);
  for (const port of pairPorts)
    if (!port.isInput) pair.set(port.signal, editor.port(port, undefined, `pair_${port.signal}`));
  (side === 'inputs' ? pairSamples : splitPairs)(builder);

  editor.open({ title: 'Ports', description: [] });
  editor.words.forEach(({ direction }, word) => direction && editor.amend(word, { section: editor.section }));

  const connections = allPorts(core.ports).map(({ name: port, signal, isInput }) => {
    const own = port === portName(side, signal) ? pair.get(signal) : undefined;
    return { port, word: own ?? editor.named(port), isInput };
  });
  const roundGap = role === 'synthesis' && !hardware.backpressure ? (hardware.interleave ?? 1) : undefined;
  return delayLines({ name, hardware, ports, ...editor.parts, instance: { module: core.name, connections }, roundGap });
}
