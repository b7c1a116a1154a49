// report.html and the datasheet of a design for images.
import { cardFor, type ImageAssessment } from '../../accuracy/image/assessment.js';
import { previewOf } from '../../accuracy/image/preview.js';
import { describeBlanking } from '../../emit/image/header.js';
import { render } from '../../emit/templates.js';
import type { Picture } from '../../formats/images/picture.js';
import { pngOf } from '../../formats/images/png.js';
import type { ImageDesign } from '../../ladder/design.js';
import { imageBands } from '../../ladder/image/bands.js';
import type { Frame } from '../../ladder/image/frame.js';
import { phaseOf, pointsIn } from '../../ladder/image/lattices.js';
import { activeTaps, isFeedback, PIXELS, type Pass } from '../../ladder/image/passes.js';
import { describeImage, largestFrame } from '../../ladder/image/plan.js';
import { firstLevel, magnitudesOf } from '../../ladder/image/response.js';
import { bandRows, rateRows, widthVerdict, wordRows } from '../accuracy.js';
import { responseRows } from '../figures.js';
import { mosaicOf } from '../image/mosaic.js';
import { diamondRows, momentVerdict } from '../image/summary.js';
import type { TableRows } from '../table.js';
import { chartSvg } from './chart.js';
import { coreViews, problemsOf, type ReportData } from './facts.js';
import { powersOfTwo, signed } from './notation.js';
import { tableOf } from './tables.js';

export interface ImageReportData extends Omit<ReportData, 'design' | 'assessment'> {
  readonly design: ImageDesign;
  readonly assessment: ImageAssessment;
  /** The user's own image, if they gave one. */
  readonly frames?: readonly Frame[];
}

const RESPONSE_SIDE = 129;
const FLOOR_DB = -60;
/** Five stops of the viridis scale, by van der Walt and Smith. */
const SHADES = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

const uriOf = (picture: Picture): string => `data:image/png;base64,${pngOf(picture).toString('base64')}`;

function shaded(share: number, colour: number): number {
  const at = Math.min(1, Math.max(0, share)) * (SHADES.length - 1);
  const below = Math.min(Math.floor(at), SHADES.length - 2);
  return Math.round(SHADES[below][colour] + (at - below) * (SHADES[below + 1][colour] - SHADES[below][colour]));
}

function responseViews(design: ImageDesign): object[] {
  const octave = firstLevel(design);
  const size = [RESPONSE_SIDE, RESPONSE_SIDE];
  const magnitudesAt = magnitudesOf(octave);
  const frequency = (index = RESPONSE_SIDE >> 1): number => Math.PI * ((2 * index) / (RESPONSE_SIDE - 1) - 1);
  const all = pointsIn(size).map((point) => magnitudesAt(octave.period.map((_, axis) => frequency(point.at(axis)))));
  return imageBands([octave]).map(({ name, phases }) => {
    const magnitudes = Float64Array.from(all, (each) => each[phaseOf(phases[0], octave.period)]);
    const peak = Math.max(...magnitudes);
    const planes = [0, 1, 2].map((colour) =>
      magnitudes.map((value) => shaded(1 - (20 * Math.log10(value / peak)) / FLOOR_DB, colour)),
    );
    return { name, peak: peak.toFixed(2), uri: uriOf({ size, planes, bits: 8 }) };
  });
}

function mosaicView({ design, frames }: ImageReportData): object {
  const preview = previewOf(design, frames ?? [cardFor(design)]);
  const { size } = preview[0];
  const { planes } = mosaicOf(design, preview);
  const firstPlanes = planes.map((plane) => plane.subarray(0, size[0] * size[1]));
  return { uri: uriOf({ size: size.slice(0, 2), planes: firstPlanes, bits: 8 }), isVolume: size.length > 2 };
}

function maskRows(pass: Pass): TableRows {
  const taps = activeTaps(pass);
  const rings = new Map(taps.map((tap) => [`${tap.field} ${tap.weight}`, tap]));
  const rows = [...rings.values()].map((ring) => [
    signed(ring.weight),
    signed((ring.weight / 2 ** pass.shift).toFixed(6)),
    powersOfTwo(ring.weight, pass.shift),
    isFeedback(pass, ring) ? 'its own output' : ring.field === PIXELS ? 'pixels' : `prefilter ${ring.field}`,
    taps
      .flatMap(({ field, weight, at }) =>
        field === ring.field && weight === ring.weight ? [`(${at.map(signed).join(', ')})`] : [],
      )
      .join(' '),
  ]);
  return [[`over 2^${pass.shift}`, 'value', 'powers of two', 'of', 'at these offsets from the target'], ...rows];
}

function sharedView(reportData: ImageReportData): object {
  const { design, manifest, assessment } = reportData;
  const { inputWidth, unsignedInput } = design.hardware;
  const origin = design.image.bank?.name ?? design.wavelet?.name;
  const bands = (manifest.bands ?? []).map(({ name, width, lag }, i) => [`${i}`, name, `${width}`, lag.join(', ')]);
  return {
    ...coreViews(reportData),
    name: design.name,
    purpose:
      `A wavelet transform of images${origin ? ` (${origin})` : ''}, built by lifting with no multiplier: ${describeImage(design)}. ` +
      `It takes ${inputWidth}-bit ${unsignedInput ? 'unsigned ' : ''}pixels in frames of up to ${largestFrame(design).join(' × ')}.`,
    problems: problemsOf(reportData),
    response: tableOf(design.image.lattice ? diamondRows(design) : responseRows(design)),
    moments: momentVerdict(design),
    stream: `AXI4-Stream video, one sample a clock. The analysis core's blanking is ${describeBlanking(manifest.analysis.blanking ?? [])}.`,
    order: tableOf([['tdest', 'band', 'bits', 'lag in pixels'], ...bands]),
    bands: tableOf(bandRows(assessment)),
    samples: assessment.samples,
    signal: reportData.frames ? 'your image' : 'full-scale noise',
  };
}

export const imageDatasheet = (reportData: ImageReportData): string =>
  render('report/image.md', sharedView(reportData));

export async function imagePage(reportData: ImageReportData): Promise<string> {
  const { design, manifest, assessment } = reportData;
  const points = assessment.rates
    .filter(({ psnrDb }) => psnrDb < Infinity)
    .map(({ bitsPerPixel: x, psnrDb: y }) => ({ x, y }));
  return render('report/image.html', {
    ...sharedView(reportData),
    headlines: [
      { value: manifest.analysis.adders, label: 'adders, analysis' },
      { value: (manifest.analysis.ramBits ?? 0).toLocaleString('en'), label: 'bits of RAM, analysis' },
      { value: design.image.levels, label: design.image.levels === 1 ? 'level' : 'levels' },
      { value: assessment.bits, label: 'bits, widest band' },
      { value: assessment.rates[0].bitsPerPixel.toFixed(2), label: 'bits a pixel, lossless' },
    ],
    picture: reportData.frames ? 'your image' : 'a test card',
    mosaic: mosaicView(reportData),
    responses: responseViews(design),
    scale: SHADES.map((shade) => `rgb(${shade.join()})`).join(),
    floorDb: signed(FLOOR_DB),
    passes: firstLevel(design)
      .analysis.flat()
      .map((pass) => ({
        title: `${pass.title}: ${pass.field === PIXELS ? `target ${pass.sign > 0 ? '+' : '−'}=` : 'output ='} (${pass.offset} + sum) ≫ ${pass.shift}`,
        taps: tableOf(maskRows(pass)),
      })),
    rates: tableOf(rateRows(assessment)),
    curve:
      points.length > 0 &&
      (await chartSvg({
        x: { title: 'entropy, bits a pixel' },
        y: { title: 'PSNR, dB' },
        series: (['line', 'circle'] as const).map((mark) => ({ name: 'PSNR', points, mark, colour: 0 })),
        hasLegend: false,
      })),
    widths: widthVerdict(assessment),
    words: tableOf(wordRows(assessment, 'analysis')),
  });
}
