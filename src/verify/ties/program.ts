// A transform of one short frame, written out as assignments to cells. It serves only to find inputs: what a core must
// make of them is still the golden model's to say.

/** (offset + the sum of weight × source) >> shift. Each rule is one rounding of a core. */
export interface RoundingRule {
  readonly weights: readonly bigint[];
  readonly offset: bigint;
  readonly shift: bigint;
  /** The result is added to the target with this sign, or with 0 replaces it. */
  readonly sign: 1 | -1 | 0;
}

/** Stands for a source outside the frame that reads as zero. */
export const OUTSIDE = -1;

export interface Assignment {
  readonly rule: RoundingRule;
  readonly target: number;
  readonly sources: readonly number[];
}

/** A step at one level, or a scaling. */
export interface ProgramStage {
  readonly assignments: readonly Assignment[];
  /** How to find an earlier state that leads to a given one, if there always is one. */
  readonly inverse?: 'subtract' | 'shift-left';
}

export interface CellProgram {
  /** The first cells are the inputs, and these are their widths. The others, and those of no width, start as zero. */
  readonly inputWidths: readonly number[];
  readonly cellCount: number;
  readonly stages: readonly ProgramStage[];
  readonly outputs: readonly number[];
  /** What an output's port makes of its value. */
  readonly fit: (value: bigint) => bigint;
}

/** One assignment, by its place in a program. */
export interface Site {
  readonly stage: number;
  readonly index: number;
}

export function scaleUp(cells: readonly number[], bits: number): ProgramStage[] {
  const rule: RoundingRule = { weights: [1n << BigInt(bits)], offset: 0n, shift: 0n, sign: 0 };
  return bits === 0 ? [] : [{ assignments: cells.map((cell) => ({ rule, target: cell, sources: [cell] })) }];
}

export function scaleDown(cells: readonly number[], bits: number, offset = Math.floor(2 ** bits / 2)): ProgramStage[] {
  const rule: RoundingRule = { weights: [1n], offset: BigInt(offset), shift: BigInt(bits), sign: 0 };
  const assignments = cells.map((cell) => ({ rule, target: cell, sources: [cell] }));
  return bits === 0 ? [] : [{ assignments, inverse: 'shift-left' }];
}

export function fitTo(width: number, overflow: 'saturate' | 'wrap'): CellProgram['fit'] {
  const limit = 1n << BigInt(width - 1);
  if (overflow === 'wrap') return (value) => BigInt.asIntN(width, value);
  return (value) => (value < -limit ? -limit : value < limit ? value : limit - 1n);
}

/** The sum before its rounding, offset included. */
export function sumOf({ rule, sources }: Assignment, cells: readonly bigint[]): bigint {
  let total = rule.offset;
  for (let k = 0; k < sources.length; k++) {
    const value = sources[k] === OUTSIDE ? 0n : cells[sources[k]];
    if (value !== 0n) total += rule.weights[k] * value;
  }
  return total;
}

/** `error` is added to the rounded value, as a faulty core might. A `direction` of −1 subtracts what would be added. */
export function assign(assignment: Assignment, cells: bigint[], direction = 1, error = 0n): void {
  const { rule, target } = assignment;
  const value = (sumOf(assignment, cells) >> rule.shift) + error;
  if (rule.sign === 0) cells[target] = value;
  else if (value !== 0n) cells[target] += rule.sign * direction > 0 ? value : -value;
}

export function undo({ assignments, inverse }: ProgramStage, cells: bigint[]): void {
  for (const assignment of assignments) {
    if (inverse === 'shift-left') cells[assignment.target] <<= assignment.rule.shift;
    else assign(assignment, cells, -1);
  }
}

/** The products in one run, as a measure of work. */
export const productsIn = (assignments: readonly Assignment[]): number =>
  assignments.reduce((total, { sources }) => total + sources.length, 0);

/** For each rule that rounds, the assignment that `merit` rates highest. */
export function sitesOf({ stages }: CellProgram, merit: (assignment: Assignment) => number): Site[] {
  return stages.flatMap(({ assignments }, stage) => {
    const best = new Map<RoundingRule, { index: number; merit: number }>();
    assignments.forEach((assignment, index) => {
      if (assignment.rule.shift === 0n) return;
      const own = merit(assignment);
      if (own > (best.get(assignment.rule)?.merit ?? -Infinity)) best.set(assignment.rule, { index, merit: own });
    });
    return [...best.values()].map(({ index }) => ({ stage, index }));
  });
}
