// Adds the flow control. Each stage knows whether it holds a beat, and its clocked words change only when that beat leaves.
import type { Section } from '../dataflow/graph.js';
import { isRetimed } from '../ladder/hardware.js';
import { ModuleEditor } from '../netlist/editor.js';
import { isClocked, whole, type BitField, type Literal, type Netlist, type WordId } from '../netlist/netlist.js';

const flowSection = ({ flow, hardware }: Netlist): Section => ({
  title: 'Flow control',
  description: [
    'Bit s of valid marks a beat in stage s, and bit s of load that the beat leaves it; stage 0 is the input port.',
    'A register x_rN is x after N loads, and so is element N of an array x_r. If it loads as a beat leaves stage s, ' +
      'stage s+1 reads it as the same beat, and stage s as the beat before. ' +
      (flow
        ? 'A frame reads no sample from before its start, so only flags that are read as the beat before are reset.'
        : 'Only registers that are read as the beat before are reset.'),
    ...(isRetimed(hardware)
      ? ['A register that only passes a beat on does not wait for one, and needs no bit of load.']
      : []),
    {
      names: /^(?!rst_n$)\w+_n\b/,
      text:
        'A word whose name ends in _n is inverted: it holds ~x for x. The carry chain can then subtract it without an ' +
        'inverter. An inverted sum is written ~a - b for a + b, and ~a + b for a - b.',
    },
  ],
});

const fieldOf = ({ word, inverted }: Literal): BitField => ({ word, lsb: 0, width: 1, inverted });

const lowBits = (word: WordId, lsb: number, width: number): BitField[] => (width > 0 ? [{ word, lsb, width }] : []);

/** The bits that say which stages a beat leaves at the next clock edge. */
function loadWord(editor: ModuleEditor, { stages, flow }: Netlist, valid: WordId, moves?: Literal): WordId {
  const enters = flow?.enters ?? { word: editor.named('s_axis_tvalid') };
  const fields = [...lowBits(valid, 1, stages - 1), fieldOf(enters)];
  if (!moves) return editor.concat('load', fields);
  const from = whole(editor.concat('occupied', fields));
  return editor.add({ kind: 'select', cases: [{ when: moves, from }] }, { name: 'load', type: 'bits', width: stages });
}

/** Null beats end in the last stage. */
function arrivals(editor: ModuleEditor, { stages, flow }: Netlist, load: WordId): WordId {
  if (!flow) return load;
  const isOutput = editor.flag('reaches_port', [[{ word: load, bit: stages - 1 }, flow.leaves]]);
  return editor.concat('arriving', [fieldOf(isOutput), ...lowBits(load, 0, stages - 1)]);
}

export function handshake(netlist: Netlist): Netlist {
  const { stages, hardware, flow } = netlist;
  const editor = new ModuleEditor(netlist);
  const port = (name: string): Literal => ({ word: editor.named(name) });
  editor.open(flowSection(netlist), 0);

  const valid = editor.add({ kind: 'external' }, { name: 'valid', type: 'bits', width: stages, lsb: 1 });
  const hasOutput = { word: valid, bit: stages };
  const advance = hardware.backpressure
    ? [editor.flag('advance', [[port('m_axis_tready')], [{ ...hasOutput, inverted: true }]])]
    : [];
  const conditions = [...(hardware.clockEnable ? [port('ce')] : []), ...advance];
  const moves = conditions.length > 1 ? [editor.flag('moves', [conditions])] : conditions;
  const load = loadWord(editor, netlist, valid, moves.at(0));
  editor.amend(valid, {
    operation: { kind: 'register', from: whole(arrivals(editor, netlist, load)), enable: moves, reset: true },
  });

  netlist.words.forEach(({ operation, stage }, word) => {
    if (!isClocked(operation)) return;
    if (operation.kind === 'register' && operation.isFreeRunning)
      return editor.amend(word, { operation: { ...operation, enable: moves } });
    const leaves = { word: load, bit: stage };
    const clear = operation.kind === 'counter' && operation.clear && { clear: [leaves, ...operation.clear] };
    editor.amend(word, { operation: { ...operation, enable: [leaves, ...operation.enable], ...clear } });
  });

  editor.open({ title: 'Ports', description: [] });
  const accepts = flow?.accepts ? [flow.accepts] : [];
  if (hardware.backpressure) editor.flag('s_axis_tready', [[...advance, ...accepts]], { direction: 'output' });
  editor.flag('m_axis_tvalid', [[hasOutput]], { direction: 'output' });
  return { ...netlist, ...editor.parts };
}
