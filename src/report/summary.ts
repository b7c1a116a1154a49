import type { Design, StepFinding } from '../ladder/design.js';
import { sampleNames } from '../ladder/ladder.js';
import { responseFigures } from './figures.js';
import { indented, table } from './table.js';

function standing({ adders, status, within }: StepFinding): string {
  if (!within) return `${adders} adders: ${status}`;
  const taps = `${within.length} ${within.symmetric ? 'symmetric ' : ''}taps`;
  return `${adders} adders: ${status} of up to ${taps} and ${within.maxShift} fraction bits (${within.costModel})`;
}

export function designSummary(design: Design): string[] {
  const names = sampleNames(design.ladder);
  const steps = design.ladder.steps.flatMap(({ target, sign, reads, shift }, i) => {
    const sum = reads.map(({ source, taps }) => `(${taps.join(' ')})/${2 ** shift} of ${names[source]}`).join(' + ');
    const finding = design.search?.steps[i];
    return [
      `step ${i + 1}: ${names[target]} ${sign > 0 ? '+' : '-'}= ${sum}`,
      ...(finding ? [`        ${standing(finding)}`] : []),
    ];
  });
  const family = design.search ? `, ${design.search.family}` : '';
  return [`Design ${design.name}${family}`, ...indented(steps), '', ...indented(responseFigures(design))];
}

interface CoreFigures {
  readonly top: string;
  readonly adders: number;
  readonly latency: number;
  readonly outputs: readonly { readonly name: string; readonly width: number }[];
}

export function coreSummary(cores: readonly CoreFigures[]): string[] {
  const rows = cores.map(({ top, adders, latency, outputs }) => [
    top,
    `${adders} adders`,
    `latency ${latency}`,
    outputs.map(({ name, width }) => `${name} ${width} bits`).join(', '),
  ]);
  return ['Cores, with no multiplier', ...indented(table(rows))];
}
