// The entry of an image core: it scans the raster, takes a beat from the port wherever one is due, and sees a faulty frame
// to its end with zeros.
import type { Sideband } from '../../interface/core.js';
import { LARGEST_SIDE, SIDE_NAMES } from '../../ladder/image/plan.js';
import type { Point } from '../../ladder/ladder.js';
import type { GraphBuilder } from '../builder.js';
import { countBelow, counter, counterAt, FLAG, flagNode, hold, logic, selection, stateFlag } from '../control.js';
import type { Products, StateFlag } from '../control.js';
import { negated, not, type Edge, type Flag } from '../edge.js';
import { inputFlag, sidebandOf } from '../ports.js';
import { AXES, oneBeatLater, type Scan } from './grid.js';
import { SCAN_NOTES } from './notes.js';

/** At a position of the scan: whether the port has a beat for it, and whether that ends a line. */
export interface Due {
  readonly beat: Products;
  readonly last: Products;
}

export interface SequencerSetting {
  readonly largest: Point;
  /** At least 2 each. That along a line may still grow. */
  readonly blanking: Point;
  readonly lane: Edge;
  /** Whether the input stream tells of faults found before. */
  readonly takesError: boolean;
  readonly dueAt: (scan: Scan, endsLine: Flag) => Due;
}

export interface Sequencer {
  /** What is due is worked out a beat ahead, so this is the scan one beat after the one that `dueAt` saw. */
  readonly scan: Scan;
  readonly sample: Edge;
  readonly isFaulty: Flag;
  /** They change only between frames. */
  readonly sizes: readonly Edge[];
  readonly sidebands: readonly Sideband[];
  readonly enters: Edge;
  readonly accepts: Edge;
}

interface Raster {
  readonly scan: Scan;
  readonly sizes: readonly Edge[];
  /** The frame's size is one that the core takes. */
  readonly hasSize: Edge;
  /** The scan is at the frame's last column. */
  readonly endsLine: Edge;
}

interface AxisSetting {
  readonly axis: number;
  /** False at the last position of the axis. */
  readonly open: StateFlag;
  readonly moves: Flag;
  readonly size: Edge;
  readonly largest: number;
  readonly hasSize: Edge;
  readonly blanking: number;
}

/** Runs through the frame's positions along one axis, and then through the blanking. */
function scanAxis(builder: GraphBuilder, setting: AxisSetting): { inside: Edge; isFinal: Edge } {
  const { axis, open, moves, size, largest, hasSize, blanking } = setting;
  const prefix = `scan_${AXES[axis]}`;
  const inside = stateFlag(builder, `${prefix}_inside`);
  const isBlank = flagNode(builder, `${prefix}_blank`, [[open.now, not(inside.now)]]);
  // It starts at the end of the blanking, and so counts the frame's positions from 1.
  const modulus = 2 ** largest.toString(2).length;
  const count = counter(builder, `${prefix}_count`, { modulus, enable: moves, clear: isBlank });
  const length =
    modulus > LARGEST_SIDE
      ? size
      : builder.add({ kind: 'resize', from: size }, { ...countBelow(modulus), name: `${prefix}_length` });
  const reached = builder.add({ kind: 'equal', counts: [count, length] }, { ...FLAG, name: `${prefix}_reached` });
  const isFinal = flagNode(
    builder,
    `${prefix}_final`,
    [[reached], [not(hasSize)]],
    'a frame of no size has one sample',
  );
  inside.becomes([[not(open.now)], [inside.now, not(isFinal)]], moves);

  const name = `${prefix}_blanked`;
  const blankingEnds =
    axis === 0
      ? builder.add({ kind: 'blankingEnds', clear: negated(isBlank) }, { ...FLAG, name })
      : counterAt(builder, name, { modulus: blanking - 1, enable: moves, clear: not(isBlank) }, blanking - 2);
  open.becomes([[not(isBlank)], [not(blankingEnds)]], moves);
  return { inside: inside.now, isFinal };
}

function rasterOf(builder: GraphBuilder, { largest, blanking }: SequencerSetting, given: readonly Edge[]): Raster {
  const opens = largest.map((_, axis) => stateFlag(builder, `scan_${AXES[axis]}_open`));
  const closed = opens.map(({ now }) => not(now));
  const ends = opens.map((_, axis) => flagNode(builder, `scan_${AXES[axis]}_ends`, [closed.slice(0, axis + 1)]));
  const moves = [true, ...ends.slice(0, -1)];
  const waits = ends[ends.length - 1];
  const sizes = given.map((size, axis) => hold(builder, `frame_${SIDE_NAMES[axis]}`, size, waits));
  for (const size of sizes) builder.amend(size, { isSteady: true });
  const fits = given.map((count, axis) =>
    builder.add({ kind: 'within', count, max: largest[axis] }, { ...FLAG, name: `${SIDE_NAMES[axis]}_fits` }),
  );
  const hasSize = hold(builder, 'has_size', flagNode(builder, 'size_fits', [fits]), waits);
  const axes = opens.map((open, axis) =>
    scanAxis(builder, {
      axis,
      open,
      moves: moves[axis],
      size: sizes[axis],
      largest: largest[axis],
      hasSize,
      blanking: blanking[axis],
    }),
  );
  const scan = { moves, ends, inside: axes.map(({ inside }) => inside), lag: largest.map(() => 0) };
  return { scan, sizes, hasSize, endsLine: axes[0].isFinal };
}

export function sequencer(builder: GraphBuilder, setting: SequencerSetting): Sequencer {
  const { largest, lane, takesError, dueAt } = setting;
  const flag = (name: string, ...products: (readonly Flag[])[]): Edge => flagNode(builder, name, products);
  builder.section('Scan', ...SCAN_NOTES);
  const offered = inputFlag(builder, 'offered', 'tvalid');
  const last = inputFlag(builder, 'last', 'tlast');
  const user = inputFlag(builder, 'user', 'tuser');
  const sides = SIDE_NAMES.slice(0, largest.length);
  const given = sides.map((port) =>
    builder.add({ kind: 'input', port }, { ...countBelow(LARGEST_SIDE + 1), name: `given_${port}` }),
  );
  const error = takesError ? inputFlag(builder, 'given_error', 'error') : undefined;
  const { scan, sizes, hasSize, endsLine } = rasterOf(builder, setting, given);
  const waits = scan.ends[scan.ends.length - 1];

  const due = dueAt(scan, endsLine);
  builder.section(
    'Input',
    'A frame is broken by a size that does not fit, a tlast that is wrong, or a start of frame that comes early. The rest ' +
      'of it is then zeros, and the input is dropped up to the next start of frame.',
  );
  const states = ['beat_due', 'last_due', 'frame_fresh', 'frame_broken'].map((name) => stateFlag(builder, name));
  const [beatDue, lastDue, fresh, broken] = states;
  const [isDue, lastIsDue, isFresh, isBroken] = states.map(({ now }) => now);
  beatDue.becomes(due.beat);
  lastDue.becomes(due.last);
  fresh.becomes([[waits], [isFresh, not(isDue)]]);
  const starts = flag('starts', [offered, user]);
  const isEarly = flag('starts_early', [user, not(isFresh)]);
  const isSound = flag('beat_sound', [isDue, not(isBroken), not(isEarly), hasSize]);
  const breaks = broken.becomes([
    [isBroken, not(waits)],
    [isDue, not(isSound)],
    [isDue, last, not(lastIsDue)],
    [isDue, not(last), lastIsDue],
  ]);
  const heard = error && stateFlag(builder, 'error_heard');
  const hears = heard?.becomes([
    [heard.now, not(waits)],
    [isSound, error ?? false],
  ]);
  const draft = { name: 'sample', range: builder.rangeOf(lane), hasRegisteredFlags: true };
  const ports = [
    sidebandOf(builder, 'tlast', last),
    sidebandOf(builder, 'tuser', user),
    ...given.map((size, axis) => sidebandOf(builder, sides[axis], size)),
    ...(error ? [sidebandOf(builder, 'error', error)] : []),
  ];
  return {
    scan: oneBeatLater(scan),
    sample: builder.add(selection([{ when: isSound, from: lane }], undefined), draft),
    sizes,
    isFaulty: logic(builder, 'frame_faulty', [[breaks], [hears ?? false]]),
    sidebands: ports.map(({ name, width, isFlag }) => ({ name, width, isFlag })),
    enters: flag('beat_enters', [waits, starts], [not(waits), not(isDue)], [isDue, isBroken], [isDue, offered]),
    accepts: flag('may_enter', [isDue, isFresh], ...[waits, isBroken, isDue].map((when) => [not(starts), when])),
  };
}
