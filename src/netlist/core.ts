// What the two cores have in common: their ports, and the stream of beats between their parts.
import type { Design } from '../ladder/design.js';
import { levelsOf } from '../ladder/tree.js';
import { signedInterval } from '../math/interval.js';
import { NetlistBuilder } from './builder.js';
import { flagWord } from './control.js';
import { channelNumber, frameEntry, type Entry } from './frames.js';
import { formOf } from './linear-form.js';
import { packLanes, type Controls, type Lane, type Netlist } from './netlist.js';
import { Rounds } from './rounds.js';
import { trimWidths } from './trim.js';
import type { Flag, Value } from './value.js';

/** A beat inside a core. In a stream every lane is kept. */
export interface Bus {
  readonly lanes: readonly Value[];
  readonly keeps: readonly Flag[];
}

export interface Core {
  readonly design: Design;
  readonly role: Netlist['role'];
  readonly builder: NetlistBuilder;
  readonly rounds: Rounds;
  readonly inputs: readonly Lane[];
  /** Rounds after which a tree's schedule repeats. */
  readonly blockRounds: number;
  readonly entry?: Entry;
  readonly id?: Value;
}

export function openCore(
  design: Design,
  role: Core['role'],
  inputs: readonly Lane[],
  description: readonly string[],
): [Core, Bus] {
  const { boundary, backpressure, interleave = 1 } = design.hardware;
  const builder = new NetlistBuilder(design.hardware);
  const rounds = new Rounds(builder, interleave);
  const blockRounds = 2 ** (levelsOf(design).length - 1);
  builder.pace = rounds.pace;
  builder.section('Input lanes', ...description);
  const lanes = inputs.map(({ name, width, lsb }, lane) => {
    const range = signedInterval(width);
    return builder.push(
      { kind: 'input', port: 'tdata', lsb },
      { name, form: formOf({ range, lane }), range, stage: 0 },
    );
  });
  let entry: Entry | undefined;
  if (boundary !== 'none') {
    builder.section(
      'Frames',
      'Frames follow each other through the pipeline, with null beats between them where needed.',
    );
    const optional = (lane: number): boolean => lane > 0 || (role === 'synthesis' && blockRounds > 1);
    entry = frameEntry(builder, rounds, { lanes: inputs, optional, blockRounds, backpressure });
  }
  const id = interleave > 1 ? channelNumber(builder, interleave, entry?.taken ?? true) : undefined;
  return [
    { design, role, builder, rounds, inputs, blockRounds, entry, id },
    { lanes, keeps: entry?.keeps ?? lanes.map(() => true) },
  ];
}

export interface Exit {
  readonly bus: Bus;
  readonly lanes: readonly Omit<Lane, 'lsb'>[];
  readonly band?: Value;
  /** For frames: the rounds for which a beat waits in the core, and its flags. */
  readonly offset: number;
  readonly leaves: Flag;
  readonly last: Flag;
}

/** A word of `width` bits that shows the value at `stage`. The value must fit, and not be negative. */
function output(builder: NetlistBuilder, name: string, value: Value, stage: number, width?: number): number {
  // No beat leaves the last stage into a register, so any delay must come before it.
  builder.carry(value.word, stage - 1, value.delay);
  const [from] = builder.gather([value], 0, stage).operands;
  const { type } = builder.words[value.word];
  const shown = builder.push(
    { kind: 'resize', from },
    { name, type, form: builder.formOf(value), range: builder.rangeOf(value), stage },
  );
  if (width) builder.amend(shown, { width });
  return shown.word;
}

export function closeCore(core: Core, { bus, lanes, band, offset, leaves, last }: Exit): Netlist {
  const { design, role, builder, rounds, inputs, entry, id } = core;
  const stages = 1 + builder.stageFor([...bus.lanes, ...bus.keeps, band ?? true, leaves, last], 0);
  builder.endAt(stages);
  const inLastStage = (name: string, flag: Flag): number =>
    builder.with({ pinned: stages - 1 }, () => flagWord(builder, name, [[flag]]).word);
  const atPort = (name: string, flag: Flag): number => builder.carry(inLastStage(name, flag), stages, 0);
  const outputs = lanes.map((lane, c) => ({
    ...lane,
    word: output(builder, `${lane.name}_out`, bus.lanes[c], stages, lane.width),
    keep: entry && atPort(`${lane.name}_present`, bus.keeps[c]),
  }));
  let controls: Controls = {
    tid: id && output(builder, 'id_out', id, stages),
    tuser: band && output(builder, 'band_out', band, stages),
  };
  if (entry) {
    controls = { ...controls, tlast: atPort('ends_frame', last), leaves: inLastStage('is_output', leaves) };
    const blocks = Math.ceil(offset / core.blockRounds);
    builder.section(
      'Flushing',
      `Unless the next frame does it, null beats push a frame's end out: ${blocks * core.blockRounds * rounds.signals} of them${core.blockRounds > 1 ? ', after those that fill its last block' : ''}.`,
    );
    const atEntry = (name: string, flag: Flag): number =>
      typeof flag === 'boolean' || flag.negative || flag.delay > 0 ? flagWord(builder, name, [[flag]]).word : flag.word;
    controls = {
      ...controls,
      enters: atEntry('fires', entry.enters(blocks)),
      accepts: entry.accepts === true ? undefined : atEntry('may_enter', entry.accepts),
    };
  }
  const { backpressure, registeredReady = false } = design.hardware;
  return trimWidths({
    ...{ name: `${design.name}_${role}`, role, backpressure, inputs, stages, controls },
    ...{ sections: builder.sections, words: builder.words, sums: builder.sums, loopDepth: builder.loopDepth },
    latency: stages + (entry ? offset * rounds.signals : 0),
    frameGap: 0,
    hasSkid: backpressure && registeredReady,
    outputs: packLanes(outputs),
  });
}
