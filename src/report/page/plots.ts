// What is plotted of a ladder, and of a tree.
import { magnitudeAt } from '../../ladder/channels.js';
import type { Design } from '../../ladder/design.js';
import { analysisFilters, synthesisFilters } from '../../ladder/impulses.js';
import { bandNames, lookAhead } from '../../ladder/ladder.js';
import type { Level } from '../../ladder/level.js';
import { bandCurve, extremesBetween } from '../../ladder/magnitude.js';
import { toDb } from '../../ladder/response.js';
import { treeResponse } from '../../ladder/tree-response.js';
import { levelsOf, namesOfBands } from '../../ladder/tree.js';
import type { Chart, Range, ChartSeries } from './chart.js';
import { basisFunctions, groupDelay, polesAndZeros, sampled, type Root } from './curves.js';

export interface Plot {
  readonly caption: string;
  readonly chart: Chart;
}

const FREQUENCY = 'frequency, of Nyquist';
/** The passband that is shown of a ladder that has no spec. */
const USUAL_EDGE = 0.25;
const USUAL_DEPTH = 50;
const Z_PLANE = 2;

const floorFor = (stopbandDb: number): number => -10 * Math.ceil(stopbandDb / 10 + 3);

const passbandOf = ({ response }: Level, band: number): Range => {
  const edge = response?.passbandEdge[band] ?? USUAL_EDGE;
  return band === 0 ? [0, edge] : [1 - edge, 1];
};

/** In dB over the band's gain: that of its passband, or without a spec that at DC or Nyquist. */
function decibelsOf(level: Level, band: number): (frequency: number) => number {
  const curve = bandCurve(level.ladder, band);
  const { least, most } = extremesBetween(curve, ...passbandOf(level, band), 512);
  const gain = (level.response ? Math.sqrt(least * most) : curve.at(band)) || 1;
  return (frequency) => toDb(curve.at(frequency) / gain);
}

function magnitudePlot(level: Level, band: number): Plot {
  const { response } = level;
  const name = bandNames(level.ladder)[band];
  const pass = passbandOf(level, band);
  const points = sampled(0, 1, 600, decibelsOf(level, band));
  const top =
    5 * Math.ceil(Math.min(60, Math.max(...points.map(({ y }) => y), response?.overshootDb?.[band] ?? 0)) / 5 + 0.5);
  const stop: Range = [1 - pass[1], 1 - pass[0]];
  const rest: Range = band === 0 ? [0, stop[0]] : [stop[1], 1];
  const mask = response && [
    { x: stop, y: [-response.stopbandDb[band], top] as const },
    { x: rest, y: [response.overshootDb?.[band] ?? top, top] as const },
  ];
  const range: Range = [floorFor(Math.max(...(response?.stopbandDb ?? [USUAL_DEPTH]))), top];
  return {
    caption: `The ${name} band's magnitude${response ? '. The spec forbids the grey areas' : ''}.`,
    chart: {
      x: { title: FREQUENCY, range: [0, 1] },
      y: { title: 'dB', range },
      series: [{ name, points, colour: band }],
      mask,
    },
  };
}

function passbandPlot(level: Level, band: number): Plot {
  const name = bandNames(level.ladder)[band];
  const pass = passbandOf(level, band);
  const points = sampled(...pass, 200, decibelsOf(level, band));
  const limit = level.response?.passbandRippleDb?.[band];
  const reach = 1.3 * Math.min(60, Math.max(1e-6, limit ?? 0, ...points.map(({ y }) => Math.abs(y))));
  const mask =
    limit === undefined ? [] : [1, -1].map((side) => ({ x: pass, y: [side * limit, side * reach] as const }));
  return {
    caption: `The ${name} band's passband.`,
    chart: {
      x: { title: FREQUENCY, range: pass },
      y: { title: 'dB', range: [-reach, reach] },
      series: [{ name, points, colour: band }],
      mask,
    },
  };
}

function delayPlot(level: Level): Plot {
  const filters = analysisFilters(level.ladder);
  const ahead = lookAhead(level.ladder);
  const series = bandNames(level.ladder).map((name, band) => ({
    name,
    points: sampled(
      ...passbandOf(level, band),
      120,
      (frequency) => ahead[band] + groupDelay(filters[band], frequency),
    ).filter(({ y }) => Number.isFinite(y)),
  }));
  const delays = [...ahead, ...series.flatMap(({ points }) => points.map(({ y }) => y))];
  const range: Range = [Math.floor(Math.min(...delays) - 0.5), Math.ceil(Math.max(...delays) + 0.5)];
  return {
    caption: 'Group delay over each passband, behind the newest input sample that the band reads.',
    chart: { x: { title: FREQUENCY, range: [0, 1] }, y: { title: 'samples', range }, series },
  };
}

function rootPlots({ ladder }: Level, band: number): Plot[] {
  const roots = polesAndZeros(ladder, band);
  if (!roots) return [];
  const isShown = ({ x, y }: Root): boolean => Math.max(Math.abs(x), Math.abs(y)) <= Z_PLANE;
  const marks = (name: 'zeros' | 'poles', mark: ChartSeries['mark']): ChartSeries => ({
    name,
    mark,
    colour: name === 'zeros' ? band : 2,
    points: roots[name]
      .filter(isShown)
      .map(({ x, y, times }) => ({ x, y, label: times > 1 ? `×${times}` : undefined })),
  });
  const circle = sampled(0, 2 * Math.PI, 96, Math.sin).map(({ x, y }) => ({ x: Math.cos(x), y }));
  const range = [-Z_PLANE, Z_PLANE] as const;
  const far = roots.zeros.filter((root) => !isShown(root)).length;
  const series = [
    { name: 'unit circle', mark: 'guide' as const, points: circle },
    marks('zeros', 'circle'),
    marks('poles', 'cross'),
  ];
  const what = roots.poles.length > 0 ? 'poles (crosses) and zeros (rings)' : 'zeros';
  return [
    {
      caption: `The ${bandNames(ladder)[band]} band's ${what}.${far > 0 ? ` ${far} more ${far > 1 ? 'zeros lie' : 'zero lies'} further out.` : ''}`,
      chart: {
        x: { title: 'real', range },
        y: { title: 'imaginary', range },
        series: series.filter(({ points }) => points.length > 0),
        shape: 'square',
      },
    },
  ];
}

function basisPlots({ ladder }: Level): Plot[] {
  return Object.entries({ analysis: analysisFilters(ladder), synthesis: synthesisFilters(ladder) }).flatMap(
    ([side, filters]) => {
      const functions = basisFunctions(filters);
      const series = functions?.map((points, i) => ({ name: ['scaling function', 'wavelet'][i], points }));
      return series
        ? [
            {
              caption: `The ${side} basis, after six levels of the cascade.`,
              chart: { x: { title: 'time, in band samples' }, y: { title: 'amplitude' }, series },
            },
          ]
        : [];
    },
  );
}

function progressPlots({ search }: Level): Plot[] {
  const points = search?.progress?.map(({ done, adders }) => ({ x: 100 * done, y: adders })) ?? [];
  if (points.length === 0) return [];
  const last = points[points.length - 1];
  const range: Range = [last.y - 2, points[0].y + 2];
  const series = [
    { name: 'best', mark: 'stairs' as const, points: last.x < 100 ? [...points, { ...last, x: 100 }] : points },
  ];
  return [
    {
      caption: `The search's best design, at effort ${search?.effort} with seed ${search?.seed}.`,
      chart: { x: { title: 'budget spent, %', range: [0, 100] }, y: { title: 'adders', range, isWhole: true }, series },
    },
  ];
}

function channelPlots({ ladder, channelResponse }: Level): Plot[] {
  const range: Range = [floorFor(channelResponse?.stopbandDb ?? 30), 10];
  const sides = Object.entries({ analysis: analysisFilters(ladder), synthesis: synthesisFilters(ladder) });
  return sides.map(([side, filters]) => {
    const series = filters.map((filter, band) => {
      const points = sampled(0, 1, 512, (frequency) => magnitudeAt(filter, frequency));
      const peak = Math.max(...points.map(({ y }) => y));
      return { name: bandNames(ladder)[band], points: points.map(({ x, y }) => ({ x, y: toDb(y / peak) })) };
    });
    return {
      caption: `Every band's ${side} filter, each over its own peak.`,
      chart: { x: { title: FREQUENCY, range: [0, 1] }, y: { title: 'dB', range }, series, shape: 'wide' },
    };
  });
}

const pairPlots = (level: Level): Plot[] => [
  ...[0, 1].map((band) => magnitudePlot(level, band)),
  ...[0, 1].map((band) => passbandPlot(level, band)),
  ...[0, 1].flatMap((band) => rootPlots(level, band)),
  ...basisPlots(level),
  delayPlot(level),
];

export const levelPlots = (level: Level): Plot[] => [
  ...(level.ladder.channels > 2 ? channelPlots : pairPlots)(level),
  ...progressPlots(level),
];

export function treePlot(design: Design): Plot {
  const levels = levelsOf(design);
  const names = namesOfBands(design);
  const bands = treeResponse(design);
  const series = bands.map(({ path, gain }, band) => {
    const curves = [...path].map((half, depth) => bandCurve(levels[depth].ladder, 'LH'.indexOf(half)));
    const magnitude = (frequency: number): number =>
      curves.reduce((all, { at }, depth) => all * at(frequency * 2 ** depth), 1);
    return { name: names[band], points: sampled(0, 1, 1024, (frequency) => toDb(magnitude(frequency) / (gain || 1))) };
  });
  const range: Range = [floorFor(design.response?.stopbandDb[0] ?? USUAL_DEPTH), 10];
  return {
    caption: 'Every band of the tree, each over its own gain.',
    chart: { x: { title: FREQUENCY, range: [0, 1] }, y: { title: 'dB', range }, series, shape: 'wide' },
  };
}
