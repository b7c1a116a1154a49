import type { Findings, StepFinding } from '../ladder/findings.js';
import { indented } from './table.js';

function standing({ adders, status, within }: StepFinding): string {
  if (!within) return `${adders} adders, ${status}`;
  const taps = `${within.length} ${within.symmetric ? 'symmetric ' : ''}taps`;
  return `${adders} adders; ${status} with up to ${taps} and ${within.maxShift} fraction bits`;
}

export function findingsSummary({ family, seed, effort, steps }: Findings): string[] {
  const models = new Set(steps.flatMap(({ within }) => (within ? [within.costModel] : [])));
  return [
    `Search: ${family}, effort ${effort}, seed ${seed}`,
    ...indented([
      ...steps.map((step, i) => `step ${i + 1}: ${standing(step)}`),
      ...[...models].map((model) => `Proved with the other steps as they are, for the ${model}.`),
    ]),
  ];
}
