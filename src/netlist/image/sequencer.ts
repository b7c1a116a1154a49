// Stage 0 of an image core: it scans the raster, takes a beat from the port wherever one is due, and sees a faulty frame
// to its end with zeros.
import { LARGEST_SIDE, SIDE_NAMES } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import type { NetlistBuilder } from '../builder.js';
import { counter, counterAt, FLAG, flagWord, logic, selection } from '../control.js';
import type { Sideband } from '../netlist.js';
import { sideband } from '../ports.js';
import { not, plain, type Flag, type Value } from '../value.js';
import { AXES, oneBeatLater, type Scan } from './grid.js';
import { SCAN_NOTES } from './notes.js';
import { captured, state } from './state.js';

const SIZE = { type: 'count', range: { min: 0n, max: BigInt(LARGEST_SIDE) }, stage: 0 } as const;

/** At a position of the scan: whether the port has a beat for it, and whether that ends a line. */
export interface Due {
  readonly beat: readonly (readonly Flag[])[];
  readonly last: readonly (readonly Flag[])[];
}

export interface SequencerSetting {
  readonly largest: Point;
  /** At least 2 each. */
  readonly blanking: Point;
  readonly lane: Value;
  /** Whether the input stream tells of faults found before. */
  readonly takesError: boolean;
  readonly dueAt: (scan: Scan, endsLine: Flag) => Due;
}

export interface Sequencer {
  /** What is due is worked out a beat ahead, so this is the scan one beat after the one that `dueAt` saw. */
  readonly scan: Scan;
  readonly sample: Value;
  readonly isFaulty: Flag;
  /** They change only between frames. */
  readonly sizes: readonly Value[];
  readonly sidebands: readonly Sideband[];
  readonly enters: number;
  readonly accepts: number;
}

export function sequencer(builder: NetlistBuilder, setting: SequencerSetting): Sequencer {
  const { largest, blanking, lane, takesError, dueAt } = setting;
  builder.section('Scan', ...SCAN_NOTES);
  const flagPort = (name: string, port: 'tvalid' | Sideband['name']): Value =>
    builder.push({ kind: 'input', port }, { ...FLAG, name, stage: 0 });
  const flag = (name: string, ...products: (readonly Flag[])[]): Value => flagWord(builder, name, products);
  const [offered, last, user] = [flagPort('offered', 'tvalid'), flagPort('last', 'tlast'), flagPort('user', 'tuser')];
  const given = largest.map((_, axis) =>
    builder.push({ kind: 'input', port: SIDE_NAMES[axis] }, { ...SIZE, name: `given_${SIDE_NAMES[axis]}` }),
  );
  const errors = takesError ? [flagPort('given_error', 'error')] : [];

  const open = largest.map((_, axis) => state(builder, `scan_${AXES[axis]}_open`, 0));
  const ends = open.map((_, axis) => flag(`scan_${AXES[axis]}_ends`, open.slice(0, axis + 1).map(not)));
  const [moves, waits] = [[true, ...ends.slice(0, -1)], ends[ends.length - 1]];
  const sizes = given.map(({ word }, axis) => captured(builder, `frame_${SIDE_NAMES[axis]}`, word, 0, waits));
  const fits = given.map(({ word: index }, axis) =>
    builder.push(
      { kind: 'within', index, most: largest[axis] },
      { ...FLAG, name: `${SIDE_NAMES[axis]}_fits`, stage: 0 },
    ),
  );
  const hasSize = captured(builder, 'has_size', flag('size_fits', fits).word, 0, waits);

  const finals: Value[] = [];
  const inside = open.map((isOpen, axis) => {
    const [prefix, enable] = [`scan_${AXES[axis]}`, moves[axis]];
    const isInside = state(builder, `${prefix}_inside`, 0);
    const isBlank = flag(`${prefix}_blank`, [isOpen, not(isInside)]);
    // It starts at the end of the blanking, and so counts the frame's positions from 1.
    const count = counter(builder, `${prefix}_count`, { stage: 0, modulus: LARGEST_SIDE + 1, enable, clear: isBlank });
    const reached = builder.push(
      { kind: 'equal', counts: [count.word, sizes[axis].word] },
      { ...FLAG, name: `${prefix}_reached`, stage: 0 },
    );
    finals.push(flagWord(builder, `${prefix}_final`, [[reached], [not(hasSize)]], 'a frame of no size has one sample'));
    const waiting = { stage: 0, modulus: blanking[axis] - 1, enable, clear: not(isBlank) };
    isInside.becomes([[not(isOpen)], [isInside, not(finals[axis])]], enable);
    isOpen.becomes(
      [[not(isBlank)], [not(counterAt(builder, `${prefix}_blanked`, waiting, blanking[axis] - 2))]],
      enable,
    );
    return plain(isInside.word);
  });
  const scan = { moves, ends, inside, lag: largest.map(() => 0) };

  const due = dueAt(scan, finals[0]);
  builder.section(
    'Input',
    'A frame is broken by a size that does not fit, a tlast that is wrong, or a start of frame that comes early. The rest ' +
      'of it is then zeros, and the input is dropped up to the next start of frame.',
  );
  const [isDue, lastIsDue, isFresh, isBroken] = ['beat_due', 'last_due', 'frame_fresh', 'frame_broken'].map((name) =>
    state(builder, name, 0),
  );
  isDue.becomes(due.beat);
  lastIsDue.becomes(due.last);
  isFresh.becomes([[waits], [isFresh, not(isDue)]]);
  const starts = flag('starts', [offered, user]);
  const isEarly = flag('starts_early', [user, not(isFresh)]);
  const isSound = flag('beat_sound', [isDue, not(isBroken), not(isEarly), hasSize]);
  const breaks = isBroken.becomes([
    [isBroken, not(waits)],
    [isDue, not(isSound)],
    [isDue, last, not(lastIsDue)],
    [isDue, not(last), lastIsDue],
  ]);
  const heard = errors.map((error) => {
    const wasHeard = state(builder, 'error_heard', 0);
    return [
      wasHeard.becomes([
        [wasHeard, not(waits)],
        [isSound, error],
      ]),
    ];
  });
  const range = builder.rangeOf(lane);
  const sample = builder.push(selection(builder, 1, [[isSound, lane]], undefined), {
    name: 'sample',
    range,
    stage: 1,
    depth: 1,
  });
  return {
    scan: oneBeatLater(scan),
    ...{ sample, sizes, isFaulty: logic(builder, 'frame_faulty', [[breaks], ...heard]) },
    sidebands: [
      sideband(builder, 'tlast', last.word),
      sideband(builder, 'tuser', user.word),
      ...given.map(({ word }, axis) => sideband(builder, SIDE_NAMES[axis], word)),
      ...errors.map(({ word }) => sideband(builder, 'error', word)),
    ],
    enters: flag('fires', [waits, starts], [not(waits), not(isDue)], [isDue, isBroken], [isDue, offered]).word,
    accepts: flag('may_enter', [isDue, isFresh], ...[waits, isBroken, isDue].map((when) => [not(starts), when])).word,
  };
}
