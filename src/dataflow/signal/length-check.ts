// Flags the frames that are longer than a core's reversals can hold.
import { programOf } from '../../ladder/ladder.js';
import { counterAt, latch, logic, select } from '../control.js';
import type { OpenCore, Exit } from './core.js';
import { delayedFlag, not, type Flag } from '../edge.js';

/** The exit with its error flag. A core that turns frames round gives silence in place of a frame that is too long. */
export function withLengthCheck({ builder, design, role, entry }: OpenCore, exit: Exit): Exit {
  const { lengthCheck, maxLength } = design.hardware;
  if (!lengthCheck || !maxLength || !entry) return exit;
  const reverses = programOf(design.ladder, role).steps.some(({ backward }) => backward);
  builder.section(
    'Length check',
    reverses
      ? `A frame of more than ${maxLength} samples leaves as silence, with the error flag on every beat.`
      : `The error flag rises with the beat that holds sample ${maxLength} of a frame, and falls after the frame.`,
  );
  const excessBeat = Math.floor(maxLength / 2);
  const restarts = logic(builder, 'length_restarts', [[entry.closes], [not(entry.isReal)]]);
  const counting = { modulus: excessBeat + 1, clear: restarts };
  // An odd limit leaves room for one sample of that beat.
  const holdsExcess: readonly Flag[] = maxLength % 2 === 0 ? [entry.isReal] : entry.keeps;
  const exceeds = logic(builder, 'length_exceeded', [
    [counterAt(builder, 'frame_beats', counting, excessBeat), ...holdsExcess],
  ]);
  // A reversal holds a frame's first beat for longer than its excess takes to arrive.
  const rises = delayedFlag(exceeds, reverses ? exit.offset - excessBeat : exit.offset);
  const error = builder.with({ group: builder.group(reverses ? 'multiplexers' : 'control', exit.bus.lanes) }, () =>
    latch(builder, 'too_long', (before) => [[rises], [before, not(delayedFlag(exit.last, 1))]]),
  );
  if (!reverses) return { ...exit, error };
  const lanes = exit.bus.lanes.map((lane, c) =>
    select(builder, `${exit.lanes[c].name}_checked`, [{ when: not(error), from: lane }], undefined),
  );
  return { ...exit, bus: { ...exit.bus, lanes }, error };
}
