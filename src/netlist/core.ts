// What the two cores have in common: their ports, and the stream of beats between their parts.
import type { Design } from '../ladder/design.js';
import { phasesOf } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { NetlistBuilder } from './builder.js';
import { flagWord } from './control.js';
import { channelNumber, frameEntry, type Entry } from './frames.js';
import { busBits, packLanes, type Controls, type Lane, type Netlist, type Sideband } from './netlist.js';
import { flagAtPort, flagInStage, inputLanes, output, sideband } from './ports.js';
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
  const lanes = inputLanes(builder, inputs);
  let entry: Entry | undefined;
  if (boundary !== 'none') {
    builder.section(
      'Frames',
      'Frames follow each other through the pipeline, with null beats between them where needed.',
    );
    const optional = (lane: number): boolean =>
      role === 'analysis' ? lane > 0 : blockRounds > 1 || phasesOf(design.ladder)[lane] > 0;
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
  readonly error?: Flag;
}

export function closeCore(core: Core, { bus, lanes, band, offset, leaves, last, error }: Exit): Netlist {
  const { design, role, builder, rounds, inputs, entry, id } = core;
  const stages = 1 + builder.stageFor([...bus.lanes, ...bus.keeps, band ?? true, leaves, last, error ?? true], 0);
  builder.endAt(stages);
  const outputs = packLanes(
    lanes.map((lane, c) => ({
      ...lane,
      word: output(builder, `${lane.name}_out`, bus.lanes[c], stages, lane.width),
      keep: entry && flagAtPort(builder, `${lane.name}_present`, bus.keeps[c], stages),
    })),
  );
  const ids = id ? [sideband(builder, 'tid', output(builder, 'id_out', id, stages))] : [];
  const bands = band ? [sideband(builder, 'tuser', output(builder, 'band_out', band, stages))] : [];
  const lasts = entry ? [sideband(builder, 'tlast', flagAtPort(builder, 'ends_frame', last, stages))] : [];
  const errors = error ? [sideband(builder, 'error', flagAtPort(builder, 'error_out', error, stages))] : [];
  const shared = (side: readonly Lane[]): Sideband[] => [
    ...lasts.flatMap((tlast): Sideband[] => [tlast, { name: 'tkeep', width: busBits(side) / 8 }]),
    ...ids,
  ];
  let controls: Controls = {};
  if (entry) {
    controls = { leaves: flagInStage(builder, 'is_output', leaves, stages - 1) };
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
    outputs,
    sidebands: { inputs: shared(inputs), outputs: [...shared(outputs), ...bands, ...errors] },
  });
}
