import type { Alternative, CircuitFinding, Findings, StepFinding } from '../ladder/findings.js';
import { indented, table, type TableRows } from './table.js';

/** The step's own graph is seldom a transposed form, so a certificate bounds only its rivals of that form. */
export function standingOf({ adders, within }: StepFinding): string {
  const found = `${adders} adders, best found`;
  if (!within) return found;
  const taps = `${within.length} ${within.symmetric ? 'symmetric ' : ''}taps`;
  return `${found}; a transposed form of up to ${taps} and ${within.maxShift} fraction bits needs as many or more, but other forms may need fewer`;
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

export const alternativeRows = (alternatives: readonly Alternative[]): TableRows => alternatives.map(price);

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
      ...[...models].map((model) => `That bound holds with the other steps as they are, and only for the ${model}.`),
      ...(models.size > 0 ? ['Another seed or more effort may find a design with fewer adders.'] : []),
    ]),
    ...(alternatives.length > 1 ? ['', 'Families', ...indented(table(alternativeRows(alternatives)))] : []),
  ];
}
