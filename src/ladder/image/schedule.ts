// The cores scan a raster a little larger than the frame, a position a clock. Whatever has the lag L deals with the
// sample at p when the scan is at p + L. Lags follow from the ladder alone, and fix the order of the bands.
import type { Boundary } from '../hardware.js';
import type { Point } from '../ladder.js';
import { distancesIn, edgeCases, sightIn } from './edges.js';
import { plus } from './lattices.js';
import {
  activeTaps,
  isFeedback,
  phasesRead,
  PIXELS,
  type FieldTap,
  type Octave,
  type Pass,
  type Sweep,
} from './passes.js';

/** Lags on the octave's own grid. */
export interface PassLags {
  readonly entry: Point;
  /** For each sweep, those of its passes. */
  readonly passes: readonly (readonly Point[])[];
  readonly exit: Point;
}

export interface OctaveLags {
  readonly analysis: readonly PassLags[];
  readonly synthesis: readonly PassLags[];
}

/** Along the last axis a sweep's passes lift one set of buffers, so none may run ahead of what another still needs. */
function sweepLags(sweep: Sweep, entry: Point, period: Point, boundary: Boundary): Point[] {
  const top = period.length - 1;
  const lags = new Array<Point>();
  const distances = (pass: Pass, tap: FieldTap, axis: number): number[] =>
    distancesIn(edgeCases(pass, tap, axis, period, boundary));
  const meets = (reader: Pass, tap: FieldTap, writer: Pass): boolean =>
    tap.field === writer.field &&
    phasesRead(period, reader.targets, [tap]).some((isRead, phase) => isRead && writer.targets[phase]);
  sweep.forEach((pass, i) => {
    const taps = activeTaps(pass);
    const before = lags.at(-1) ?? entry;
    const sources = taps.filter((tap) => !isFeedback(pass, tap));
    const needs = sources.map((tap) => {
      const written = lags.findLast((_, j) => meets(pass, tap, sweep[j])) ?? entry;
      return written[top] + Math.max(...distances(pass, tap, top));
    });
    const spares = lags.flatMap((lag, j) =>
      activeTaps(sweep[j])
        .filter((tap) => pass.field === PIXELS && meets(sweep[j], tap, pass))
        .map((tap) => lag[top] - Math.min(...distances(sweep[j], tap, top))),
    );
    lags[i] = before.map((lag, axis) => {
      const sights = taps.map((tap) => entry[axis] + sightIn(edgeCases(pass, tap, axis, period, boundary)));
      const reaches = (): number[] =>
        taps.flatMap((tap) => distances(pass, tap, axis)).map((distance) => lag + distance);
      return Math.max(lag, ...sights, ...(axis === top ? [...needs, ...spares] : reaches()));
    });
  });
  return lags;
}

/** A sample leaves only when it is known whether its line has another `lookAhead` places on. */
function timingOf(
  sweeps: readonly Sweep[],
  entry: Point,
  period: Point,
  boundary: Boundary,
  lookAhead: number,
): PassLags {
  let exit = entry;
  const passes = sweeps.map((sweep) => {
    const lags = sweepLags(sweep, exit, period, boundary);
    exit = lags.at(-1) ?? exit;
    return lags;
  });
  return { entry, passes, exit: exit.with(0, Math.max(exit[0], entry[0] + lookAhead)) };
}

export function scheduleOf(octaves: readonly Octave[], boundary: Boundary): OctaveLags {
  const analysis = new Array<PassLags>();
  const synthesis = new Array<PassLags>();
  let entry = octaves[0].period.map(() => 0);
  for (const { analysis: sweeps, period } of octaves) {
    analysis.push(timingOf(sweeps, entry, period, boundary, period[0]));
    entry = period.map((length, axis) => Math.floor(analysis[analysis.length - 1].exit[axis] / length));
  }
  for (let k = octaves.length - 1; k >= 0; k--) {
    const { synthesis: sweeps, period } = octaves[k];
    const { exit } = analysis[k];
    // The details wait for as long as the low band is away in the deeper octaves.
    const away = synthesis.length > 0 ? plus(synthesis[0].exit, analysis[k + 1].entry, -1) : exit.map(() => 0);
    const arrival = exit.map((lag, axis) => lag + period[axis] * away[axis]);
    synthesis.unshift(timingOf(sweeps, arrival, period, boundary, k === 0 ? 1 : 0));
  }
  return { analysis, synthesis };
}

/** For each octave, the lag in pixels with which its bands pass between the cores. */
export function bandLags(octaves: readonly Octave[], { analysis }: OctaveLags): Point[] {
  let total: Point = octaves[0].period.map(() => 0);
  return analysis.map(({ entry, exit }, k) => {
    total = total.map((lag, axis) => lag + (exit[axis] - entry[axis]) * octaves[k].stride[axis]);
    return total;
  });
}
