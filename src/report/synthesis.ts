import { indented, table, type TableRows } from './table.js';

const COLUMNS = {
  luts: 'LUTs',
  gates: 'gates',
  flipFlops: 'flip-flops',
  carries: 'carries',
  rams: 'block RAMs',
  lutRams: 'LUT RAMs',
  dsps: 'DSP blocks',
} as const;

type Result = Record<keyof typeof COLUMNS, number> & {
  readonly core: string;
  readonly target: string;
  readonly timing?: { readonly megahertz: number };
};

export function synthesisRows(results: readonly Result[]): TableRows {
  const keys = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const rows = results.map((result) => [
    result.core,
    result.target,
    ...keys.map((key) => String(result[key])),
    result.timing?.megahertz.toFixed(1) ?? '-',
  ]);
  return [['core', 'target', ...Object.values(COLUMNS), 'MHz'], ...rows];
}

export const synthesisSummary = (yosys: string, results: readonly Result[]): string[] => [
  `Synthesis by ${yosys}`,
  ...indented(table(synthesisRows(results))),
];
