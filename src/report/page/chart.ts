// Draws curves and marks as SVG, with vega-lite.
import { parse, resetSVGDefIds, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { CurvePoint } from './curves.js';

export type Range = readonly [number, number];

export interface ChartSeries {
  readonly name: string;
  readonly points: readonly (CurvePoint & { readonly label?: string })[];
  readonly mark?: 'line' | 'stairs' | 'guide' | 'circle' | 'cross';
  /** A place in the palette; the series' own if left out. */
  readonly colour?: number;
}

export interface Chart {
  readonly x: { readonly title: string; readonly range?: Range };
  readonly y: { readonly title: string; readonly range?: Range; readonly isWhole?: boolean };
  readonly series: readonly ChartSeries[];
  /** Where the spec forbids the curves to go. */
  readonly mask?: readonly { readonly x: Range; readonly y: Range }[];
  readonly hasLegend?: boolean;
  readonly shape?: 'wide' | 'square';
}

/** Okabe and Ito's, which stay apart for colour-blind readers. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
const SIZES = { plain: [380, 210], wide: [860, 260], square: [250, 250] };
const MAX_IN_LEGEND = 6;
const TEXT = {
  labelFontSize: 11,
  titleFontSize: 12,
  titleFontWeight: 'normal',
  labelColor: '#444',
  titleColor: '#444',
};

const MARKS = {
  line: { type: 'line', strokeWidth: 1.5, strokeJoin: 'round' },
  stairs: { type: 'line', strokeWidth: 1.5, interpolate: 'step-after', point: true },
  guide: { type: 'line', strokeWidth: 1, color: '#aaa' },
  circle: { type: 'point', size: 45, strokeWidth: 1.3, opacity: 1 },
  cross: { type: 'point', size: 60, shape: 'M-1,-1L1,1M-1,1L1,-1', strokeWidth: 1.5, opacity: 1 },
};

const within = (value: number, range?: Range): number =>
  range ? Math.min(range[1], Math.max(range[0], value)) : value;

function specOf({ x, y, series, mask = [], shape, hasLegend = shape !== 'square' }: Chart): object {
  const named = series.filter(({ mark }) => mark !== 'guide');
  const position = (field: string, { title, range, isWhole }: Chart['y']): object => ({
    field,
    type: 'quantitative',
    title,
    scale: range ? { domain: range, nice: false } : { zero: false },
    axis: { tickCount: 6, ...(isWhole && { tickMinStep: 1, format: 'd' }) },
  });
  const place = { x: position('x', x), y: position('y', y) };
  const color = {
    field: 'name',
    type: 'nominal',
    scale: {
      domain: named.map(({ name }) => name),
      range: named.map(({ colour }, i) => PALETTE[(colour ?? i) % PALETTE.length]),
    },
    legend: hasLegend && named.length > 1 && named.length <= MAX_IN_LEGEND ? { orient: 'top', title: null } : null,
  };
  const forbidden = {
    data: {
      values: mask.map((box) => ({
        x: box.x[0],
        x2: box.x[1],
        y: within(box.y[0], y.range),
        y2: within(box.y[1], y.range),
      })),
    },
    mark: { type: 'rect', color: '#d9dde3', opacity: 0.75 },
    encoding: { ...place, x2: { field: 'x2' }, y2: { field: 'y2' } },
  };
  const layers = series.flatMap(({ name, points, mark = 'line' }) => {
    const values = points.map((point, order) => ({ ...point, y: within(point.y, y.range), name, order }));
    const encoding = { ...place, order: { field: 'order', type: 'quantitative' }, ...(mark !== 'guide' && { color }) };
    const labels = {
      data: { values: values.filter(({ label }) => label) },
      mark: { type: 'text', dx: 12, dy: -9, color: '#222' },
      encoding: { ...place, text: { field: 'label' } },
    };
    return [{ data: { values }, mark: MARKS[mark], encoding }, ...(labels.data.values.length > 0 ? [labels] : [])];
  });
  const [width, height] = SIZES[shape ?? 'plain'];
  const config = { font: 'sans-serif', aria: false, axis: { ...TEXT, gridColor: '#ececec' }, legend: TEXT };
  return { width, height, config, layer: [...(mask.length > 0 ? [forbidden] : []), ...layers] };
}

export async function chartSvg(chart: Chart): Promise<string> {
  resetSVGDefIds();
  const view = new View(parse(compile(specOf(chart) as TopLevelSpec).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  // A tenth of a pixel is enough, and halves the page.
  return svg.replace(/ d="[^"]*"/g, (path) => path.replace(/(\.\d)\d+/g, '$1'));
}
