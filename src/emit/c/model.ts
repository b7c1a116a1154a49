// The C99 model: tables from the ladder, and from the cores only the lanes' widths, lags and order.
import type { Files } from '../../formats/output-folder.js';
import { describeNarrowing, midScale, type Design } from '../../ladder/design.js';
import { isIdle, reach } from '../../ladder/ladder.js';
import { bandPaths, levelsOf, namesOfBands } from '../../ladder/tree.js';
import type { Lowered } from '../../netlist/lower.js';
import { render } from '../templates.js';
import { analysisSchedule, synthesisSchedule, type NumberedLevel, type Place } from './schedule.js';
import { wordBits } from './word-size.js';

/** Levels that share a ladder share its rows. */
function numberedLevels(design: Design): NumberedLevel[] {
  const levels = levelsOf(design);
  let rows = 0;
  const numbered = new Map(
    [...new Set(levels)].map((level) => {
      const steps = level.ladder.steps.filter((step) => !isIdle(step)).map((step) => ({ ...step, row: rows++ }));
      return [level, { preShift: level.ladder.preShift, steps }];
    }),
  );
  return levels.flatMap((level) => numbered.get(level) ?? []);
}

function stepView(step: NumberedLevel['steps'][number]): object {
  const { row, target, sign, shift, offset, feedback = [], guardBits = 0 } = step;
  const [read] = step.reads;
  const taps = read.taps.slice(0, reach(read) - read.first + 1);
  return { row, target, source: read.source, sign, first: read.first, shift, offset, guardBits, taps, feedback };
}

/** In a frame that is lifted in place, a node's samples lie `stride` apart from `start` on. */
const inPlace = (path: string): { start: number; stride: number } => ({
  start: [...path].reduce((start, half, level) => start + (half === 'H' ? 2 ** level : 0), 0),
  stride: 2 ** path.length,
});

/** The nodes that are split, each before its children. */
function nodeViews(levels: readonly NumberedLevel[], places: readonly Place[]): object[] {
  const paths = new Set(places.flatMap(({ path }) => [...path].map((_, depth) => path.slice(0, depth))));
  return [...paths].map((path) => {
    const { preShift, steps } = levels[path.length];
    return {
      ...inPlace(path),
      preShift,
      firstStep: steps.at(0)?.row ?? 0,
      steps: steps.length,
      note: path || 'the input',
    };
  });
}

export function cModelFiles(design: Design, { analysis, synthesis, bands }: Lowered): Files {
  const [{ name, hardware }, levels, lanes] = [design, numberedLevels(design), analysis.outputs];
  const places = bandPaths(design).map((path, b) => ({
    ...{ ...bands[b], ...inPlace(path), path, name: namesOfBands(design)[b] },
    width: lanes[bands[b].first % lanes.length].width,
  }));
  const { narrowOutput } = hardware;
  const bandWidth = Math.max(...places.map(({ width }) => width));
  const bits = wordBits(design, Math.max(bandWidth + (narrowOutput?.shift ?? 0), narrowOutput?.width ?? 0));
  const [lags, isStream] = [synthesis.outputs.map(({ lag }) => lag), hardware.boundary === 'none'];
  const schedules = isStream && {
    analysis: analysisSchedule(levels, places, hardware.inputWidth),
    synthesis: synthesisSchedule(levels, places, lags, hardware.inputWidth),
  };
  const view = {
    ...{ name, NAME: name.toUpperCase(), places, lags, schedules },
    ...{ inputWidth: hardware.inputWidth, boundary: hardware.boundary, overflow: hardware.overflow },
    interleave: (hardware.interleave ?? 1) > 1 && hardware.interleave,
    midScale: midScale(hardware),
    narrowing: narrowOutput ? { ...narrowOutput, description: describeNarrowing(narrowOutput) } : false,
    saturates: hardware.overflow === 'saturate' || narrowOutput !== undefined,
    block: 2 ** levels.length,
    preShift: design.ladder.preShift,
    limbs: bits > 64 && Math.ceil(bits / 32),
    hasWideBands: bandWidth > 64,
    steps: [...new Set(levels)].flatMap(({ steps }) => steps.map(stepView)),
    order: Math.max(1, ...levels.flatMap(({ steps }) => steps.map(({ feedback = [] }) => feedback.length))),
    nodes: nodeViews(levels, places),
  };
  return new Map(['h', 'c'].map((kind) => [`c/${name}_model.${kind}`, render(`c/model.${kind}`, view)]));
}
