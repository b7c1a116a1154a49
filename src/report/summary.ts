import type { Cores } from '../compile/compile.js';
import { byKind, type Design, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { describeImage } from '../ladder/image/plan.js';
import type { Level } from '../ladder/level.js';
import { levelsOf } from '../ladder/tree.js';
import { responseFigures } from './figures.js';
import { findingsSummary } from './findings.js';
import { latticeSummary } from './image/summary.js';
import { spreadText } from './phrases.js';
import { limitLines, stepLines } from './steps.js';
import { indented, table } from './table.js';
import { treeFigures } from './tree.js';
import { plainText, waveletSummary } from './wavelet.js';

const searchLines = ({ search }: Level): string[] => (search ? ['', ...findingsSummary(search)] : []);

function levelSummary(title: string, design: Level): string[] {
  const steps = stepLines(design.ladder);
  const loss = design.wavelet ? ['', ...waveletSummary(design.ladder, design.wavelet)] : [];
  return [title, ...indented(steps), '', ...indented(responseFigures(design)), ...loss, ...searchLines(design)];
}

/** Each ladder of a tree, with the levels that it serves. */
export function laddersOf(design: Design): [string, Level][] {
  const levels = levelsOf(design);
  return [...new Set(levels)].map((level) => {
    const first = levels.indexOf(level) + 1;
    const last = levels.lastIndexOf(level) + 1;
    return [first === last ? `level ${first}` : `levels ${first} to ${last}`, level];
  });
}

export const designSummary = (design: Design, cores?: Cores): string[] =>
  byKind(design, { signal: (own) => signalSummary(own, cores), image: imageSummary });

function imageSummary(design: ImageDesign): string[] {
  const title = `Design ${design.name}: ${describeImage(design)}`;
  return design.image.lattice
    ? [title, ...indented(latticeSummary(design)), ...searchLines(design)]
    : levelSummary(title, design);
}

function signalSummary(design: SignalDesign, cores?: Cores): string[] {
  const limits = limitLines(design.ladder, design.hardware.maxLength);
  const title = `Design ${design.name}${design.bank ? `: ${plainText(design.bank.name)}` : ''}`;
  if (!design.tree) return [...levelSummary(title, design), ...(limits.length > 0 ? ['', ...limits] : [])];
  const ladders = laddersOf(design).flatMap(([title, level]) => [
    ...levelSummary(`Design ${design.name}, ${title}`, level),
    '',
  ]);
  return [...ladders, 'The whole tree', ...indented(treeFigures(design, cores))];
}

/** The figures that head a core. */
export function headerFigures(design: Design, cores: Cores): string[] {
  if (!design.tree) return responseFigures(design);
  const ladders = laddersOf(design).flatMap(([title, level]) => [title, ...indented(responseFigures(level))]);
  return [...ladders, 'the whole tree', ...indented(treeFigures(design, cores))];
}

interface CoreFigures {
  readonly top: string;
  readonly wrapper?: { readonly top: string };
  readonly adders: number;
  readonly latency: number;
  readonly loopDepth?: number;
  readonly frameGap?: number;
  readonly blanking?: readonly number[];
  readonly outputs: readonly { readonly name: string; readonly width: number }[];
}

const MAX_LANES_NAMED = 4;

export function coreSummary(cores: readonly CoreFigures[]): string[] {
  const rows = cores.map(({ top, wrapper, adders, latency, loopDepth, frameGap, blanking, outputs }) => [
    top,
    `${adders} adders`,
    `latency ${latency}`,
    ...(loopDepth ? [`loop ${loopDepth} adders deep`] : []),
    ...(frameGap ? [`${frameGap} idle clocks after a frame`] : []),
    ...(blanking ? [`blanking ${blanking.join(' x ')}`] : []),
    outputs.length > MAX_LANES_NAMED && outputs.every(({ name }) => /^(band|phase)\d+$/.test(name))
      ? `${outputs.length} lanes of ${spreadText(
          outputs.map(({ width }) => width),
          0,
        )} bits`
      : outputs.map(({ name, width }) => `${name} ${width} bits`).join(', '),
    ...(wrapper ? [`one sample a beat in ${wrapper.top}`] : []),
  ]);
  return ['Cores, with no multiplier', ...indented(table(rows))];
}
