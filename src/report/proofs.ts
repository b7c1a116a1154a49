import { indented, table } from './table.js';

interface Proof {
  readonly core: string;
  readonly name: string;
  readonly claim?: string;
  readonly failure?: string;
}

/** `unproved` names the parts of these cores that only simulation checks. */
export function proofSummary(proofs: readonly Proof[], unproved: readonly string[]): string[] {
  const rows = proofs.map(({ core, name, claim, failure }) => [
    failure ? 'FAIL' : 'proved',
    core,
    name,
    failure ?? claim ?? '',
  ]);
  return [
    'Proofs on the Verilog',
    ...indented(table(rows)),
    '',
    'Not proved, and left to liftgen verify',
    ...indented(unproved),
  ];
}
