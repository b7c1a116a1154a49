import type { Design } from '../ladder/design.js';
import { isRecursive, sampleNames } from '../ladder/ladder.js';
import { responseFigures } from './figures.js';
import { findingsSummary } from './findings.js';
import { indented, table } from './table.js';
import { waveletSummary } from './wavelet.js';

export function designSummary(design: Design): string[] {
  const names = sampleNames(design.ladder);
  const steps = design.ladder.steps.map(({ target, sign, reads, shift, feedback = [] }, i) => {
    const divisor = isRecursive({ feedback }) ? `(${[...feedback.toReversed(), 2 ** shift].join(' ')})` : 2 ** shift;
    const sum = reads.map(({ source, taps }) => `(${taps.join(' ')})/${divisor} of ${names[source]}`).join(' + ');
    return `step ${i + 1}: ${names[target]} ${sign > 0 ? '+' : '-'}= ${sum}`;
  });
  const loss = design.wavelet ? ['', ...waveletSummary(design.ladder, design.wavelet)] : [];
  const findings = design.search ? ['', ...findingsSummary(design.search)] : [];
  return [`Design ${design.name}`, ...indented(steps), '', ...indented(responseFigures(design)), ...loss, ...findings];
}

interface CoreFigures {
  readonly top: string;
  readonly adders: number;
  readonly latency: number;
  readonly loopDepth?: number;
  readonly outputs: readonly { readonly name: string; readonly width: number }[];
}

export function coreSummary(cores: readonly CoreFigures[]): string[] {
  const rows = cores.map(({ top, adders, latency, loopDepth, outputs }) => [
    top,
    `${adders} adders`,
    `latency ${latency}`,
    ...(loopDepth ? [`loop ${loopDepth} adders deep`] : []),
    outputs.map(({ name, width }) => `${name} ${width} bits`).join(', '),
  ]);
  return ['Cores, with no multiplier', ...indented(table(rows))];
}
