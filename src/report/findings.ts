import type { Alternative, CircuitFinding, Findings, StepFinding } from '../ladder/findings.js';
import { indented, table, type Rows } from './table.js';

export function standingOf({ adders, status, within }: StepFinding): string {
  if (!within) return `${adders} adders, ${status}`;
  const taps = `${within.length} ${within.symmetric ? 'symmetric ' : ''}taps`;
  return `${adders} adders; ${status} with up to ${taps} and ${within.maxShift} fraction bits`;
}

function price({ family, recursive, status, adders }: Alternative): string[] {
  const text = {
    searched: `${adders} adders`,
    estimated: `about ${adders} adders, to judge by its lengths`,
    'estimated at least': `over about ${adders} adders, if it can meet the spec at all`,
    'misses the spec': 'none was found that meets the spec',
  };
  return [`${family}${recursive ? ', recursive' : ''}`, text[status]];
}

export const alternativeRows = (alternatives: readonly Alternative[]): Rows => alternatives.map(price);

export function circuitLines({ stages, adders, constantAdders, plain }: CircuitFinding): string[] {
  const found = `${stages} ${stages === 1 ? 'stage' : 'stages'}: ${adders} adders, ${constantAdders} of them for constants, best found`;
  return plain
    ? [
        found,
        `in plain signed digits${plain.fractionBits === undefined ? '' : `, to ${plain.fractionBits} fraction bits`}: ${plain.adders} adders, ${plain.constantAdders} for constants`,
      ]
    : [found];
}

export function findingsSummary({ family, seed, effort, steps, circuit, alternatives = [] }: Findings): string[] {
  const models = new Set(steps.flatMap(({ within }) => (within ? [within.costModel] : [])));
  return [
    `Search: ${family}, effort ${effort}, seed ${seed}`,
    ...indented([
      ...(circuit ? circuitLines(circuit) : []),
      ...steps.map((step, i) => `step ${i + 1}: ${standingOf(step)}`),
      ...[...models].map((model) => `Proved with the other steps as they are, for the ${model}.`),
    ]),
    ...(alternatives.length > 1 ? ['', 'Families', ...indented(table(alternativeRows(alternatives)))] : []),
  ];
}
