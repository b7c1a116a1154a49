// The C99 model: tables from the ladder, and from the cores only the lanes' widths, lags and order.
import type { SignalCores } from '../../compile/compile.js';
import type { Files } from '../../formats/output-folder.js';
import type { Design } from '../../ladder/design.js';
import { describeNarrowing, midScale } from '../../ladder/hardware.js';
import { analysisOf, isIdle, reach, synthesisOf, type Program } from '../../ladder/ladder.js';
import {
  bandGrids,
  bandPaths,
  blockLength,
  gridInTree,
  inputShift,
  levelsOf,
  namesOfBands,
} from '../../ladder/tree.js';
import { render } from '../templates.js';
import { analysisSchedule, synthesisSchedule, type NumberedLevel, type Place } from './schedule.js';
import { wordBits } from './word-size.js';

/** Levels that share a ladder share its rows. */
function numberedLevels(design: Design): NumberedLevel[] {
  const levels = levelsOf(design);
  let rows = 0;
  const numbered = (program: Program): NumberedLevel['analysis'] => ({
    ...program,
    steps: program.steps.filter((step) => !isIdle(step)).map((step) => ({ ...step, row: rows++ })),
  });
  const known = new Map(
    [...new Set(levels)].map((level) => {
      const { ladder } = level;
      return [level, { ladder, analysis: numbered(analysisOf(ladder)), synthesis: numbered(synthesisOf(ladder)) }];
    }),
  );
  return levels.flatMap((level) => known.get(level) ?? []);
}

/** A step and its inverse share their tables. */
function stepViews(levels: readonly NumberedLevel[]): { steps: object[]; tables: object[] } {
  const tables = new Map<string, number>();
  const tableOf = (values: readonly number[]): object => {
    const text = values.join(', ');
    return { length: values.length, table: tables.get(text) ?? tables.set(text, tables.size).size - 1 };
  };
  const steps = [...new Set(levels)].flatMap(({ ladder: { channels }, analysis, synthesis }) =>
    [analysis, synthesis].flatMap(({ steps }) =>
      steps.map(({ target, sign, shift, offset, reads, feedback = [], guardBits = 0, backward = false }, i) => ({
        sign,
        shift,
        offset,
        guardBits,
        backward,
        target: target % channels,
        replaces: target >= channels && steps.findIndex((step) => step.target === target) === i,
        reads: reads.map((read) => ({
          source: read.source % channels,
          first: read.first,
          ...tableOf(read.taps.slice(0, reach(read) - read.first + 1)),
        })),
        feedback: feedback.length > 0 && tableOf(feedback),
      })),
    ),
  );
  return { steps, tables: [...tables].map(([values, table]) => ({ values, table })) };
}

/** The nodes that are split, each before its children. */
function nodeViews(levels: readonly NumberedLevel[], places: readonly Place[]): object[] {
  const paths = new Set(places.flatMap(({ path }) => [...path].map((_, depth) => path.slice(0, depth))));
  const rowsOf = ({ steps }: NumberedLevel['analysis']): object => ({
    first: steps.at(0)?.row ?? 0,
    count: steps.length,
  });
  return [...paths].map((path) => {
    const { ladder, analysis, synthesis } = levels[path.length];
    const rows = { analysis: rowsOf(analysis), synthesis: rowsOf(synthesis) };
    return { ...gridInTree(path), ...rows, preShift: ladder.preShift, note: path || 'the input' };
  });
}

export function cModelFiles(design: Design, { analysis, synthesis, bands }: SignalCores): Files {
  const { name, hardware } = design;
  const levels = numberedLevels(design);
  const lanes = analysis.outputs;
  const places = bandPaths(design).map((path, b) => ({
    ...bands[b],
    ...bandGrids(design)[b],
    path,
    name: namesOfBands(design)[b],
    givenWidth: lanes[bands[b].first % lanes.length].width,
    width: synthesis.inputs[bands[b].first % lanes.length].width,
  }));
  const { narrowOutput } = hardware;
  const bandWidth = Math.max(...places.map(({ width }) => width));
  const bits = wordBits(design, Math.max(bandWidth + (narrowOutput?.shift ?? 0), narrowOutput?.width ?? 0));
  const lags = synthesis.outputs.map(({ lag }) => lag);
  const isStream = hardware.boundary === 'none';
  const schedules = isStream && {
    analysis: analysisSchedule(levels, places, hardware.inputWidth),
    synthesis: synthesisSchedule(levels, places, lags, hardware.inputWidth),
  };
  const steps = levels.flatMap((level) => [...level.analysis.steps, ...level.synthesis.steps]);
  const view = {
    name,
    NAME: name.toUpperCase(),
    places,
    schedules,
    inputWidth: hardware.inputWidth,
    boundary: hardware.boundary,
    overflow: hardware.overflow,
    interleave: (hardware.interleave ?? 1) > 1 && hardware.interleave,
    midScale: midScale(hardware),
    narrowing: narrowOutput ? { ...narrowOutput, description: describeNarrowing(narrowOutput) } : false,
    saturates: hardware.overflow === 'saturate' || narrowOutput !== undefined,
    block: blockLength(design),
    channels: design.ladder.channels,
    lag: lags[0],
    preShift: inputShift(design),
    headroomBits: hardware.headroomBits ?? 0,
    limbs: bits > 64 && Math.ceil(bits / 32),
    hasWideBands: bandWidth > 64,
    ...stepViews(levels),
    order: Math.max(1, ...steps.map(({ feedback = [] }) => feedback.length)),
    mostReads: Math.max(1, ...steps.map(({ reads }) => reads.length)),
    nodes: nodeViews(levels, places),
  };
  return new Map(['h', 'c'].map((kind) => [`c/${name}_model.${kind}`, render(`c/model.${kind}`, view)]));
}
