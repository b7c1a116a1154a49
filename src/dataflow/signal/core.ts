// What the two cores for signals have in common: their ports, and the stream of beats between their parts.
import { busBits, packLanes, type Lane, type Sideband } from '../../interface/core.js';
import type { SignalDesign } from '../../ladder/design.js';
import { phasesOf, type Role } from '../../ladder/ladder.js';
import { levelsOf } from '../../ladder/tree.js';
import { GraphBuilder } from '../builder.js';
import { flagNode } from '../control.js';
import { ifVariable, type Edge, type Flag } from '../edge.js';
import type { Dataflow, Flow, Outputs } from '../graph.js';
import { inputLanes, outputLane, sidebandOf } from '../ports.js';
import { channelNumber, frameEntry, type FrameEntry } from './frames.js';
import { Rounds } from './rounds.js';

/** A beat inside a core. In a stream every lane is kept. */
export interface Bus {
  readonly lanes: readonly Edge[];
  readonly keeps: readonly Flag[];
}

/** A core while its graph is being built. */
export interface OpenCore {
  readonly design: SignalDesign;
  readonly role: Role;
  readonly builder: GraphBuilder;
  readonly rounds: Rounds;
  readonly inputs: readonly Lane[];
  readonly inputBus: Bus;
  /** Rounds after which a tree's schedule repeats. */
  readonly blockRounds: number;
  readonly entry?: FrameEntry;
  readonly id?: Edge;
}

export function openCore(
  design: SignalDesign,
  role: Role,
  inputs: readonly Lane[],
  description: readonly string[],
): OpenCore {
  const { boundary, backpressure, interleave = 1 } = design.hardware;
  const builder = new GraphBuilder();
  const rounds = new Rounds(builder, interleave, boundary === 'none');
  const blockRounds = 2 ** (levelsOf(design).length - 1);
  builder.rate = rounds.rate;
  builder.section('Input lanes', ...description);
  const lanes = inputLanes(builder, inputs);
  let entry: FrameEntry | undefined;
  if (boundary !== 'none') {
    builder.section('Frames', 'Frames follow each other through the core, with null beats between them where needed.');
    const optional = (lane: number): boolean =>
      role === 'analysis' ? lane > 0 : blockRounds > 1 || phasesOf(design.ladder)[lane] > 0;
    entry = frameEntry(builder, rounds, { lanes: inputs, optional, blockRounds, backpressure });
  }
  const id = interleave > 1 ? channelNumber(builder, interleave, entry?.taken ?? true) : undefined;
  const inputBus = { lanes, keeps: entry?.keeps ?? lanes.map(() => true) };
  return { design, role, builder, rounds, inputs, inputBus, blockRounds, entry, id };
}

export interface Exit {
  readonly bus: Bus;
  readonly lanes: readonly Omit<Lane, 'lsb'>[];
  readonly band?: Edge;
  /** For frames: the rounds for which a beat waits in the core, and its flags. */
  readonly offset: number;
  readonly leaves: Flag;
  readonly last: Flag;
  readonly error?: Flag;
}

function outputsOf({ builder, inputs, entry, id }: OpenCore, exit: Exit): Outputs<Edge> {
  const { bus, lanes, band, last, error } = exit;
  // A lane that is there whenever its beat is needs no flag.
  const isOptional = (c: number): boolean => JSON.stringify(bus.keeps[c]) !== JSON.stringify(exit.leaves);
  const flag = (name: string, value: Flag): Edge => flagNode(builder, name, [[value]]);
  const outputs = packLanes(lanes).map((lane, c) => ({
    ...outputLane(builder, lane, bus.lanes[c]),
    keep: entry && isOptional(c) ? flag(`${lane.name}_present`, bus.keeps[c]) : undefined,
  }));
  const tlast = entry && sidebandOf(builder, 'tlast', flag('ends_frame', last));
  const onBothSides = (side: readonly Lane[]): (Sideband & { value?: Edge })[] => [
    ...(tlast ? [tlast, { name: 'tkeep' as const, width: busBits(side) / 8 }] : []),
    ...(id ? [sidebandOf(builder, 'tid', id)] : []),
  ];
  const onOutput = [
    ...(band ? [sidebandOf(builder, 'tuser', band)] : []),
    ...(error ? [sidebandOf(builder, 'error', flag('error_out', error))] : []),
  ];
  const taken = onBothSides(inputs).map(({ name, width, isFlag }) => ({ name, width, isFlag }));
  return { outputs, sidebands: { inputs: taken, outputs: [...onBothSides(outputs), ...onOutput] } };
}

function flowOf(
  { builder, rounds, blockRounds }: OpenCore,
  entry: FrameEntry,
  offset: number,
  leaves: Edge,
): Flow<Edge> {
  const blocks = Math.ceil(offset / blockRounds);
  const count = `${blocks * blockRounds * rounds.signals} of them${blockRounds > 1 ? ', after those that fill its last block' : ''}`;
  builder.section('Flushing', `Unless the next frame does it, null beats push a frame's end out: ${count}.`);
  return { enters: entry.enters(blocks), accepts: ifVariable(entry.accepts), leaves };
}

export function closeCore(core: OpenCore, exit: Exit): Dataflow {
  const { design, role, builder, rounds, inputs, entry } = core;
  const { bus, band, last, error, offset } = exit;
  const group = builder.group('control', [...bus.lanes, ...bus.keeps, band, exit.leaves, last, error]);
  const outputs = builder.with({ group }, () => outputsOf(core, exit));
  const leaves = entry && builder.with({ group }, () => flagNode(builder, 'beat_leaves', [[exit.leaves]]));
  return builder.finish({
    name: `${design.name}_${role}`,
    role,
    hardware: design.hardware,
    inputs,
    ...outputs,
    flow: entry && leaves && flowOf(core, entry, offset, leaves),
    waitBeats: entry ? offset * rounds.signals : 0,
    frameGap: 0,
  });
}
