// The C99 model of images: tables of the passes, and from the cores only the bands' widths.
import type { ImageCores } from '../../compile/compile.js';
import type { Files } from '../../formats/output-folder.js';
import type { ImageDesign } from '../../ladder/design.js';
import { midScale } from '../../ladder/hardware.js';
import { pointsIn } from '../../ladder/image/lattices.js';
import { activeTaps, octavesOf, type Octave, type Pass } from '../../ladder/image/passes.js';
import { describeImage } from '../../ladder/image/plan.js';
import { sum } from '../../math/integers.js';
import { render } from '../templates.js';

/** Bits that hold any pass's whole sum: no sample is wider than the widest of the cores' words that holds one. */
function sumBits(passes: readonly Pass[], { analysis, synthesis }: ImageCores): number {
  const words = [analysis, synthesis].flatMap((core) => core.words).filter(({ basis }) => basis === 'edges');
  const sample = Math.max(...words.flatMap(({ range }) => [-Number(range.min), Number(range.max)]));
  const sums = passes.map(({ taps, offset }) => offset + sample * sum(taps.map(({ weight }) => Math.abs(weight))));
  return Math.ceil(Math.log2(Math.max(...sums) + 1)) + 2;
}

export function imageModelFiles(design: ImageDesign, cores: ImageCores): Files {
  const { name, hardware, image } = design;
  const octaves = octavesOf(design);
  const passes = (['analysis', 'synthesis'] as const).flatMap((role) =>
    octaves.flatMap((octave) => octave[role].flat()),
  );
  const { headroomBits = 0 } = hardware;
  const widthOf = ({ bands }: Octave): number =>
    headroomBits + (cores.bands.find((band) => bands.includes(band.name))?.width ?? 0);
  const bits = sumBits(passes, cores);
  const fields = Math.max(...passes.map(({ field }) => field));
  const view = {
    name,
    NAME: name.toUpperCase(),
    title: describeImage(design),
    dimensions: image.dimensions,
    fields,
    inputWidth: hardware.inputWidth,
    boundary: hardware.boundary,
    overflow: hardware.overflow,
    midScale: midScale(hardware),
    headroomBits,
    limbs: bits > 64 && Math.ceil(bits / 32),
    period: octaves[0].period,
    bands: cores.bands.map((band) => {
      const { bands, period, stride } = octaves.find((octave) => octave.bands.includes(band.name)) ?? octaves[0];
      const phases = pointsIn(period).filter((_, phase) => bands[phase] === band.name);
      const scaled = (point: readonly number[]): string => `(${point.map((at, axis) => at * stride[axis]).join(',')})`;
      return { ...band, places: phases.map(scaled).join(' '), cycle: scaled(period) };
    }),
    passes: passes.map((pass) => ({
      ...pass,
      taps: activeTaps(pass),
      targets: sum(pass.targets.map((isTarget, phase) => Number(isTarget) * 2 ** phase)),
    })),
    octaves: octaves.map((octave) => ({
      name: octave.name,
      stride: octave.stride,
      preShift: octave.preShift,
      width: widthOf(octave),
      bands: sum(octave.bands.map((band, phase) => Number(band !== undefined) * 2 ** phase)),
      firstAnalysis: passes.indexOf(octave.analysis[0][0]),
      firstSynthesis: passes.indexOf(octave.synthesis[0][0]),
      passes: octave.analysis.flat().length,
    })),
  };
  return new Map(['h', 'c'].map((kind) => [`c/${name}_model.${kind}`, render(`c/image.${kind}`, view)]));
}
