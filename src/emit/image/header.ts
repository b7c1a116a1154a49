// The comment that opens an image core.
import type { ImageDesign } from '../../ladder/design.js';
import { midScale } from '../../ladder/hardware.js';
import { describeImage, largestFrame, SIDE_NAMES } from '../../ladder/image/plan.js';
import type { PassingBand } from '../../dataflow/image/graphs.js';
import { countAdders, ramBitsOf } from '../../netlist/counts.js';
import type { Netlist } from '../../netlist/netlist.js';
import { describeHeadroom, originLines, paragraphs, targetLines } from '../header.js';

export const describeBlanking = (blanking: readonly number[]): string =>
  blanking
    .map((count, axis) => `${count} ${['clocks after a line', 'lines after a plane', 'planes after a frame'][axis]}`)
    .join(', ')
    .replace(/plane$/, 'frame');

export function imageHeader(design: ImageDesign, core: Netlist, bands: readonly PassingBand[]): string[] {
  const { hardware, image } = design;
  const [purpose, pixels, coefficients] =
    core.role === 'analysis'
      ? ['splits an image into its bands', 's', 'm']
      : ['rebuilds an image from its bands', 'm', 's'];
  const sides = SIDE_NAMES.slice(0, image.dimensions).join(', ');
  return [
    `${core.name}: ${purpose} by lifting, with no multiplier.`,
    '',
    ...originLines(design),
    '',
    `Transform: ${describeImage(design)}`,
    `Frames:    up to ${largestFrame(design).join(' x ')}`,
    `Adders:    ${countAdders(core)}`,
    `RAM:       ${ramBitsOf(core)} bits`,
    `Rate:      a sample a clock; blanking of ${describeBlanking(core.blanking ?? [])}`,
    ...targetLines(design, 'Target:    '),
    ...paragraphs([
      `${pixels}_axis carries pixels of ${hardware.inputWidth} bits in raster order, and its tlast ends a line. They are ` +
        (hardware.unsignedInput ? `unsigned, and the ladder sees them less ${midScale(hardware)}.` : 'signed.'),
      `On both streams tuser marks a frame's first beat, which also brings its size: ${sides}. error is high from a ` +
        'fault in the input to the end of that frame.',
      `${coefficients}_axis carries the bands, signed. Each sample has the place of a pixel, and they come in the raster ` +
        "order of place + lag. tlast ends a band's line, and the analysis core gives the band's number on tdest.",
      describeHeadroom(hardware),
    ]),
    '',
    '  tdest  band    bits  lag',
    ...bands.map(
      ({ name, width, lag }, i) => `  ${`${i}`.padEnd(6)} ${name.padEnd(7)} ${`${width}`.padEnd(5)} ${lag.join(', ')}`,
    ),
  ];
}
