// The steps of one direction, one after another.
import { isRecursive, loaded, type Step } from '../../ladder/ladder.js';
import type { Interval } from '../../math/interval.js';
import type { GraphBuilder } from '../builder.js';
import { flagNode, logic } from '../control.js';
import { edgeBounds } from '../ranges/edge-bounds.js';
import type { PlannedProgram } from '../steps/planned.js';
import { framingAt, type Framing } from './framing.js';
import type { SharedSums } from '../steps/sum.js';
import { filled, buildStep, type Channel, type LadderSite, type ChannelSlot } from './step.js';
import { reversal } from './reversal.js';
import { delayed, type Flag } from '../edge.js';

/** Turns the frames round in the channels that are still needed, and returns their flags afterwards. */
function reverseFrames(
  { builder }: LadderSite,
  framing: Framing,
  { prefix, title }: Pick<LadderSite, 'prefix' | 'title'>,
  channels: ChannelSlot[],
  needed: readonly number[],
): Framing {
  builder.section(
    title,
    `Each frame is turned round in a RAM, and leaves ${framing.reversalBeats} beats after it came. Beats are written to a ring in turn. ` +
      `${prefix}_end keeps the address of each frame's last beat, from which ${prefix}_top reads down.`,
  );
  const lag = Math.max(...needed.map((c) => channels[c].lag));
  const { joins, keeps } = framingAt(framing, lag);
  const values = needed.map((c) => delayed(filled(channels[c]).value, lag - channels[c].lag));
  const turned = reversal(builder, prefix, joins, framing.reversalBeats, [...values, ...keeps]);
  const later = framingAt(framing, lag + framing.reversalBeats);
  needed.forEach((c, i) => {
    channels[c] = { ...channels[c], value: turned(`${prefix}_${channels[c].name}`, values[i]), lag: later.lag };
  });
  const kept = (place: number): Flag => {
    const flag = turned(`${prefix}_kept${place}`, flagNode(builder, `${prefix}_keep${place}`, [[keeps[place]]]));
    // The RAM holds anything until a frame has passed.
    return logic(builder, `${prefix}_has${place}`, [[later.keeps[0], flag]]);
  };
  return { ...later, keeps: later.keeps.map((keep, place) => (place === 0 ? keep : kept(place))) };
}

/** For the FIR steps that come next, if each place of a beat has one channel among them, and that holds samples. */
function boundsAhead(
  builder: GraphBuilder,
  { boundary, keeps }: Framing,
  ahead: readonly Step[],
  channels: readonly ChannelSlot[],
): Interval[] {
  const end = ahead.findIndex((step) => isRecursive(step) || !channels[step.target].value);
  const steps = ahead.slice(0, end < 0 ? undefined : end);
  const used = new Set(steps.flatMap(({ target, reads }) => [target, ...reads.map(({ source }) => source)]));
  const lanes = keeps.length;
  if (new Set([...used].map((c) => c % lanes)).size < used.size) return [];
  const ranges = keeps.map((_, place) =>
    builder.rangeOf(filled(channels[[...used].find((c) => c % lanes === place) ?? place]).value),
  );
  const placed = steps.map((step) => ({
    ...step,
    target: step.target % lanes,
    reads: step.reads.map((read) => ({ ...read, source: read.source % lanes })),
  }));
  return edgeBounds(placed, boundary, ranges).map(({ range }) => range);
}

/** The outlets of a program for its inlets. `names` has one for each channel. */
export function buildProgram(
  site: LadderSite,
  program: PlannedProgram,
  lanes: readonly Omit<Channel, 'name'>[],
  names: readonly string[],
): Channel[] {
  const { builder, framing } = site;
  const { steps, outlets } = program;
  const channels = loaded<Omit<ChannelSlot, 'name'>>(program, lanes, () => ({ lag: 0 })).map(
    (slot, c): ChannelSlot => ({
      ...slot,
      name: names[c],
    }),
  );
  let bounds: Interval[] = [];
  const shared: SharedSums = new Map();
  let present = site;
  let isBackward = false;
  let reversals = 0;
  /** Turns the frames round if the steps from `from` on run the other way. */
  const face = (backward: boolean, from: number): void => {
    if (backward === isBackward || !framing || !present.framing) return;
    const read = steps.slice(from).flatMap(({ reads }) => reads.map(({ source }) => source));
    const needed = [...new Set([...outlets, ...read])].filter((c) => channels[c].value);
    const turned = reverseFrames(
      site,
      present.framing,
      { prefix: `${site.prefix}reversal${++reversals}`, title: `Reversal ${reversals}` },
      channels,
      needed,
    );
    present = { ...site, framing: backward ? turned : framingAt(framing, turned.lag) };
    isBackward = backward;
  };
  steps.forEach((step, i) => {
    face(step.backward ?? false, i);
    if (framing && (i === 0 || isRecursive(steps[i - 1])))
      bounds = boundsAhead(builder, framing, steps.slice(i), channels);
    channels[step.target] = buildStep(present, step, channels, step.shares ? shared : undefined, bounds.shift());
  });
  face(false, steps.length);
  return outlets.map((c) => filled(channels[c]));
}
