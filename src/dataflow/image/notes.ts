// The sentences that explain an image core to whoever reads the HDL.
import { activeTaps, isFeedback, PIXELS, type Pass } from '../../ladder/image/passes.js';
import type { Point } from '../../ladder/ladder.js';
import type { Legend } from '../graph.js';

const pointText = (point: Point): string => `(${point.join(',')})`;

/** A line for each weight, with the offsets at which it stands. */
function describeMask(pass: Pass): string[] {
  const rings = new Map<string, string[]>();
  for (const tap of activeTaps(pass)) {
    const source = isFeedback(pass, tap)
      ? ' of its own output'
      : tap.field === PIXELS
        ? ''
        : ` of prefilter ${tap.field}`;
    const key = `${tap.weight}${source}`;
    rings.set(key, [...(rings.get(key) ?? []), pointText(tap.at)]);
  }
  return [...rings].map(([weight, points]) => `${weight} at ${points.join(' ')}`);
}

export function describePass(pass: Pass, lag: Point): string[] {
  const { field, sign, offset, shift } = pass;
  const rounded = shift === 0 ? 'sum' : `${offset > 0 ? `(${offset} + sum)` : 'sum'} >> ${shift}`;
  return [
    `${field === PIXELS ? `target ${sign > 0 ? '+' : '-'}=` : 'output ='} ${rounded}, with the lag ${pointText(lag)}`,
    ...describeMask(pass).map((ring, i) => `${i === 0 ? 'sum =' : '    +'} ${ring}`.replace('+ -', '- ')),
  ];
}

export const SCAN_NOTES: readonly (string | Legend)[] = [
  'The core scans a raster that is larger than the frame by its blanking. A beat is one position, and a null beat where ' +
    'no sample enters. The last position waits for the next start of frame, and takes its size.',
  'What has the lag L deals with the sample L positions behind the scan, on the grid of its level. _ends says that the ' +
    'scan starts an axis again.',
  { names: /_inside\d/, text: '_insideL says that the position with the lag L is within the frame.' },
  { names: /_moves/, text: "_moves says that the scan leaves a position of a level's grid." },
  {
    names: /_[xyz]([mp]\d+|0)$/,
    text:
      'In the names of taps, xm1 is the sample one column before the target and yp2 the one two rows after it, or what ' +
      'the boundary puts in their place. Between targets they are zero.',
  },
];
