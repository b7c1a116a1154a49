import { InputError } from '../../errors.js';
import { imageBands } from '../../ladder/image/bands.js';
import { octavesOf } from '../../ladder/image/passes.js';
import { MOST_CORE_DIMENSIONS, type ImageDesign } from '../../ladder/image/plan.js';
import { bandLags, scheduleOf } from '../../ladder/image/schedule.js';
import { checkSize } from '../../ladder/size.js';
import type { Cores } from '../lower.js';
import { lowerImageAnalysis } from './analysis.js';
import { GraphShelf } from './lower-pass.js';
import { lowerImageSynthesis } from './synthesis.js';

/** A band as it passes between the cores. */
export interface PassingBand {
  readonly name: string;
  readonly width: number;
  readonly lag: number[];
}

export interface ImageCores extends Cores {
  readonly bands: PassingBand[];
}

export function lowerImage(design: ImageDesign): ImageCores {
  const [{ hardware, image }, octaves] = [design, octavesOf(design)];
  if (image.dimensions > MOST_CORE_DIMENSIONS)
    throw new InputError(
      `${design.name} has ${image.dimensions} dimensions, and cores have 2 or 3; liftgen run takes it`,
    );
  checkSize(design, 'cores');
  const [schedule, bands] = [scheduleOf(octaves, hardware.boundary), imageBands(octaves)];
  const blueprint = { design, octaves, bands, schedule, shelf: new GraphShelf(hardware) };
  const { netlist: analysis, widths } = lowerImageAnalysis(blueprint);
  const synthesis = lowerImageSynthesis(blueprint, widths);
  const lags = bandLags(octaves, schedule);
  return {
    analysis,
    synthesis,
    bands: bands.map(({ name, octave }) => ({ name, width: widths[octave], lag: [...lags[octave]] })),
  };
}
