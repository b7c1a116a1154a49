// The dataflow graphs of a design for images.
import type { ImageDesign } from '../../ladder/design.js';
import { imageBands } from '../../ladder/image/bands.js';
import { analysisBounds } from '../../ladder/image/bounds.js';
import { octavesOf } from '../../ladder/image/passes.js';
import { bandLags, scheduleOf } from '../../ladder/image/schedule.js';
import { signedWidth } from '../../math/interval.js';
import type { Dataflow } from '../graph.js';
import { buildImageAnalysis } from './analysis.js';
import { GraphCache } from './octave.js';
import { buildImageSynthesis } from './synthesis.js';

/** A band as it passes between the cores. */
export interface PassingBand {
  readonly name: string;
  readonly width: number;
  readonly lag: number[];
}

export interface ImageGraphs {
  readonly analysis: Dataflow;
  readonly synthesis: Dataflow;
  readonly bands: PassingBand[];
}

export function buildImageGraphs(design: ImageDesign): ImageGraphs {
  const { hardware } = design;
  const octaves = octavesOf(design);
  const schedule = scheduleOf(octaves, hardware.boundary);
  const bands = imageBands(octaves);
  const bounds = analysisBounds(octaves, hardware.inputWidth, hardware.boundary);
  const widths = octaves.map((octave, k) => {
    const own = bounds[k].exit.filter((_, phase) => octave.bands[phase] !== undefined);
    return Math.max(...own.map(({ range }) => signedWidth(range)));
  });
  const context = { design, octaves, bands, schedule, graphs: new GraphCache(hardware) };
  const lags = bandLags(octaves, schedule);
  return {
    analysis: buildImageAnalysis(context, bounds, widths),
    synthesis: buildImageSynthesis(context, widths),
    bands: bands.map(({ name, octave }) => ({ name, width: widths[octave], lag: [...lags[octave]] })),
  };
}
