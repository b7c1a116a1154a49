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
  readonly logicCells?: number;
  readonly gateEquivalents?: number;
  readonly noTiming?: string;
  readonly timing?: { readonly megahertz: number };
};

export function synthesisRows(results: readonly Result[]): TableRows {
  const keys = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const rows = results.map((result) => [
    result.core,
    result.target,
    ...keys.map((key) => String(result[key])),
    String(result.logicCells ?? '-'),
    String(result.gateEquivalents ?? '-'),
    result.timing?.megahertz.toFixed(1) ?? '-',
  ]);
  return [['core', 'target', ...Object.values(COLUMNS), 'logic cells', 'gate equivalents', 'MHz'], ...rows];
}

/** For each reason, the targets that have no clock rate for it. */
function untimedLines(results: readonly Result[]): string[] {
  const reasons = new Set(results.flatMap(({ noTiming }) => noTiming ?? []));
  return [...reasons].map((reason) => {
    const targets = new Set(results.filter(({ noTiming }) => noTiming === reason).map(({ target }) => target));
    return `No clock rate for ${[...targets].join(', ')}: ${reason}.`;
  });
}

export const synthesisSummary = (yosys: string, results: readonly Result[]): string[] => [
  `Synthesis by ${yosys}`,
  ...indented([...table(synthesisRows(results)), ...untimedLines(results)]),
];
