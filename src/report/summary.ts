import type { Design, Level } from '../ladder/design.js';
import { describeImage, isImage } from '../ladder/image/plan.js';
import { isRecursive, sampleNames } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { responseFigures } from './figures.js';
import { findingsSummary } from './findings.js';
import { latticeSummary } from './image/summary.js';
import { indented, table } from './table.js';
import { treeFigures } from './tree.js';
import { waveletSummary } from './wavelet.js';

function levelSummary(title: string, design: Level): string[] {
  const names = sampleNames(design.ladder);
  const steps = design.ladder.steps.map(({ target, sign, reads, shift, feedback = [] }, i) => {
    const divisor = isRecursive({ feedback }) ? `(${[...feedback.toReversed(), 2 ** shift].join(' ')})` : 2 ** shift;
    const sum = reads.map(({ source, taps }) => `(${taps.join(' ')})/${divisor} of ${names[source]}`).join(' + ');
    return `step ${i + 1}: ${names[target]} ${sign > 0 ? '+' : '-'}= ${sum}`;
  });
  const loss = design.wavelet ? ['', ...waveletSummary(design.ladder, design.wavelet)] : [];
  const findings = design.search ? ['', ...findingsSummary(design.search)] : [];
  return [title, ...indented(steps), '', ...indented(responseFigures(design)), ...loss, ...findings];
}

/** Each ladder of a tree, with the levels that it serves. */
export function laddersOf(design: Design): [string, Level][] {
  const levels = levelsOf(design);
  return [...new Set(levels)].map((level) => {
    const [first, last] = [levels.indexOf(level) + 1, levels.lastIndexOf(level) + 1];
    return [first === last ? `level ${first}` : `levels ${first} to ${last}`, level];
  });
}

export function designSummary(design: Design): string[] {
  if (isImage(design)) {
    const title = `Design ${design.name}: ${describeImage(design)}`;
    return design.image.lattice ? [title, ...indented(latticeSummary(design))] : levelSummary(title, design);
  }
  if (!design.tree) return levelSummary(`Design ${design.name}`, design);
  const ladders = laddersOf(design).flatMap(([title, level]) => [
    ...levelSummary(`Design ${design.name}, ${title}`, level),
    '',
  ]);
  return [...ladders, 'The whole tree', ...indented(treeFigures(design))];
}

/** The figures that head a core. */
export function headerFigures(design: Design): string[] {
  if (!design.tree) return responseFigures(design);
  const ladders = laddersOf(design).flatMap(([title, level]) => [title, ...indented(responseFigures(level))]);
  return [...ladders, 'the whole tree', ...indented(treeFigures(design))];
}

interface CoreFigures {
  readonly top: string;
  readonly wrapper?: { readonly top: string };
  readonly adders: number;
  readonly latency: number;
  readonly loopDepth?: number;
  readonly frameGap?: number;
  readonly blanking?: readonly number[];
  readonly ramBits?: number;
  readonly outputs: readonly { readonly name: string; readonly width: number }[];
}

export function coreSummary(cores: readonly CoreFigures[]): string[] {
  const rows = cores.map(({ top, wrapper, adders, latency, loopDepth, frameGap, blanking, ramBits, outputs }) => [
    top,
    `${adders} adders`,
    `latency ${latency}`,
    ...(loopDepth ? [`loop ${loopDepth} adders deep`] : []),
    ...(frameGap ? [`${frameGap} idle clocks after a frame`] : []),
    ...(ramBits ? [`${ramBits} bits of RAM`] : []),
    ...(blanking ? [`blanking ${blanking.join(' x ')}`] : []),
    outputs.map(({ name, width }) => `${name} ${width} bits`).join(', '),
    ...(wrapper ? [`one sample a beat in ${wrapper.top}`] : []),
  ]);
  return ['Cores, with no multiplier', ...indented(table(rows))];
}
