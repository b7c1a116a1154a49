// Everything that fixed point costs a design for images, and whether that is within its limits.
import { imageCores } from '../../compile/compile.js';
import { InputError } from '../../errors.js';
import type { Accuracy } from '../../ladder/accuracy.js';
import { withoutTarget, type ImageDesign } from '../../ladder/design.js';
import { placedAnalysis } from '../../ladder/image/adjoint.js';
import { eachLine, imageBands, placesOf } from '../../ladder/image/bands.js';
import { analysisBounds } from '../../ladder/image/bounds.js';
import { extremeFrames, footprintOf } from '../../ladder/image/extremes.js';
import type { Frame } from '../../ladder/image/frame.js';
import { pointsIn } from '../../ladder/image/lattices.js';
import { octavesOf, PIXELS } from '../../ladder/image/passes.js';
import { largestFrame } from '../../ladder/image/plan.js';
import { signedWidth, unite, type Interval } from '../../math/interval.js';
import { analyseImage, type StepUse } from '../../model/image/transform.js';
import { brokenBounds, missedLimits, sizeOf, type BandFigures, type WordFigures } from '../assessment.js';
import { snrDbOf } from '../prediction.js';
import { withMoreFractionBits } from '../tuning.js';
import { predictImage, roomFor } from './prediction.js';
import { ratePoints, type RatePoint } from './quantiser.js';
import { noiseFrame, testCard } from './test-images.js';

export interface ImageAssessment {
  readonly adders: number;
  /** Of the widest band. */
  readonly bits: number;
  readonly samples: number;
  /** The pixels after each pass of the analysis core. */
  readonly words: readonly (Omit<WordFigures, 'input'> & { readonly input: Frame })[];
  readonly bands: readonly Omit<BandFigures, 'leastBias'>[];
  readonly rates: readonly RatePoint[];
  /** Limits that are not met, and bounds that did not hold. */
  readonly failures: readonly string[];
}

function wordsOf(design: ImageDesign): ImageAssessment['words'] {
  const { boundary, inputWidth } = design.hardware;
  const octaves = octavesOf(design);
  const bounds = new Map(analysisBounds(octaves, inputWidth, boundary).flatMap(({ passes }) => [...passes]));
  const passes = placedAnalysis(octaves);
  const largest = roomFor(design).map((side, axis) => Math.min(side, largestFrame(design)[axis]));
  return passes.flatMap(({ pass, stride, period }, p) => {
    if (pass.field !== PIXELS) return [];
    const phases = pointsIn(period).filter((_, phase) => pass.targets[phase]);
    const frames = [...new Set([phases[0], phases[phases.length - 1]])].flatMap((phase) =>
      extremeFrames(footprintOf(passes.slice(0, p + 1), phase, { boundary, largest }), inputWidth),
    );
    const ranges = frames.map((frame): Interval => {
      let min = 0;
      let max = 0;
      const watch = ({ level, axis, step }: StepUse, samples: Float64Array): void => {
        if (level !== pass.level || axis !== pass.axis || step !== pass.step) return;
        eachLine(frame.size, stride, (_, start) => {
          for (let at = start; at < start + frame.size[0]; at += stride[0])
            [min, max] = [Math.min(min, samples[at]), Math.max(max, samples[at])];
        });
      };
      analyseImage(design, frame, { watch });
      return { min: BigInt(min), max: BigInt(max) };
    });
    const reached = ranges.reduce(unite);
    const proved = bounds.get(pass)?.held as Interval;
    const furthest = ranges.map(({ min, max }) => Math.max(Number(~min), Number(max)));
    const input = frames[furthest.indexOf(Math.max(...furthest))];
    return [
      {
        core: 'analysis' as const,
        name: pass.name,
        width: signedWidth(proved),
        proved,
        reached,
        bitsNeeded: signedWidth(reached),
        input,
      },
    ];
  });
}

function bandsOf(design: ImageDesign, frames: readonly Frame[]): ImageAssessment['bands'] {
  const octaves = octavesOf(design);
  const predictions = predictImage(design);
  const pairs = frames.map((frame) => [false, true].map((isIdeal) => analyseImage(design, frame, { isIdeal }).samples));
  return imageBands(octaves).map((band, b) => {
    const places = placesOf(octaves, band, frames[0].size);
    const predicted = predictions[b];
    const count = Math.max(1, frames.length * places.length);
    const unit = 2 ** predicted.fractionBits;
    let largest = 0;
    let bias = 0;
    let squares = 0;
    let signalPower = 0;
    for (const [built, ideal] of pairs) {
      for (const place of places) {
        const error = (built[place] - ideal[place]) / unit;
        largest = Math.max(largest, Math.abs(error));
        bias += error / count;
        squares += error ** 2 / count;
        signalPower += (ideal[place] / unit) ** 2 / count;
      }
    }
    const noisePower = Math.max(0, squares - bias ** 2);
    return {
      name: band.name,
      fractionBits: predicted.fractionBits,
      error: { bound: predicted.errorBound, measured: largest },
      bias: { predicted: predicted.bias, measured: bias },
      noisePower: { predicted: predicted.noisePower, measured: noisePower },
      snrDb: { predicted: snrDbOf(predicted), measured: snrDbOf({ signalPower, bias, noisePower }) },
    };
  });
}

/** The design with the fewest added guard bits that meet the limits, if any do. */
export function tunedImage(
  design: ImageDesign,
  { minSnrDb = -Infinity, maxError = Infinity, offsets }: Accuracy,
): ImageDesign {
  if (offsets === 'least-bias')
    throw new InputError('offsets: least-bias is for signals of one dimension; leave it out');
  try {
    const enough = [design, ...withMoreFractionBits(design)].find((attempt) =>
      predictImage(attempt).every((band) => snrDbOf(band) >= minSnrDb && band.errorBound <= maxError),
    );
    return enough ?? design;
  } catch (error) {
    // The words ran out of bits first.
    if (error instanceof InputError) return design;
    throw error;
  }
}

function missed(
  design: ImageDesign,
  size: ReturnType<typeof sizeOf>,
  bands: readonly { name: string; snrDb: number; error: number }[],
): string[] {
  const limits = { ...design.accuracy, offsets: undefined };
  return missedLimits(design, limits, { ...size, bands }, () => tunedImage(design, limits));
}

/** The design's own limits that it misses, by prediction alone. */
export const predictedImageViolations = (design: ImageDesign): string[] =>
  missed(
    design,
    sizeOf(imageCores(withoutTarget(design)).analysis),
    predictImage(design).map((band) => ({ name: band.name, snrDb: snrDbOf(band), error: band.errorBound })),
  );

/** The test card of a design that has no image of the user's. It may be larger than the cores take. */
export const cardFor = (design: ImageDesign): Frame =>
  testCard(
    roomFor(design).map((side) => 2 ** Math.floor(Math.log2(side))),
    design.hardware.inputWidth,
  );

/** Rounding is measured on the user's image or else on noise, and the quantiser on theirs or else on the test card. */
export function assessImage(design: ImageDesign, given?: { frames: readonly Frame[]; bits?: number }): ImageAssessment {
  const { inputWidth } = design.hardware;
  const frames = given?.frames ?? [noiseFrame(roomFor(design), inputWidth)];
  const size = sizeOf(imageCores(withoutTarget(design)).analysis);
  const bands = bandsOf(design, frames);
  const rates = ratePoints(design, given?.frames ?? [cardFor(design)], Math.min(inputWidth, given?.bits ?? inputWidth));
  const figures = { ...size, samples: frames.length * frames[0].samples.length, words: wordsOf(design), bands, rates };
  const standing = bands.map(({ name, snrDb, error }) => ({
    name,
    snrDb: given ? snrDb.measured : snrDb.predicted,
    error: error.bound,
  }));
  // The ideal transform is itself in doubles.
  const slack = 2 ** (size.bits - 46);
  return { ...figures, failures: [...brokenBounds(figures, slack), ...missed(design, size, standing)] };
}
