// Inputs that put a rounding's sum at its tie, or just below it, where an error of one would reach an output.
// Noise meets a tie once in 2^shift samples. But a ladder can be undone, so the samples under a step's taps are chosen
// first, and the steps before it are then run backwards.
import { absolute } from '../../math/integers.js';
import type { Random } from '../../math/random.js';
import { coneOf, valuesNearTie, type Cone, type TieSide } from './cone.js';
import { randomWithin } from './congruence.js';
import { assign, productsIn, undo, type CellProgram, type Site } from './program.js';

export const TIE_SIDES: readonly TieSide[] = ['at', 'below'];

/** The products that the ties of one core may take. Only ladders far longer than any useful one run out of them. */
const MAX_PRODUCTS = 2 ** 26;
const MAX_ATTEMPTS = 24;

export class TieBudget {
  private left = MAX_PRODUCTS;

  spend(products: number): void {
    this.left -= products;
  }

  allows(products: number): boolean {
    return products <= this.left;
  }
}

class TieConstruction {
  /** The stage before which the cells are chosen: the site's own, or an earlier one that cannot be undone. */
  private readonly from: number;
  private readonly cone: Cone;
  readonly products: number;

  constructor(
    private readonly program: CellProgram,
    site: Site,
    private readonly side: TieSide,
    private readonly random: Random,
    private readonly budget: TieBudget,
  ) {
    const barrier = program.stages.findIndex(({ inverse }) => inverse === undefined);
    this.from = barrier < 0 ? site.stage : Math.min(barrier, site.stage);
    this.cone = coneOf(program, this.from, site);
    this.products = program.stages.reduce((total, { assignments }) => total + productsIn(assignments), 0);
  }

  /** If no attempt shows at an output, it gives the first whose inputs fit. */
  find(): bigint[] | undefined {
    const { program, cone, side, random } = this;
    const widths = [...cone.gains.keys()].map((cell) => program.inputWidths[cell]);
    const widest = widths.reduce((most, width) => Math.max(most, width), 1);
    let limit = (1n << BigInt(this.from === 0 ? widest - 1 : widest)) - 1n;
    let hidden: bigint[] | undefined;
    for (let attempt = 0; attempt < MAX_ATTEMPTS && this.budget.allows(this.products); attempt++) {
      const chosen = valuesNearTie(cone, side, limit, random);
      const state = Array<bigint>(program.cellCount).fill(0n);
      chosen.forEach((value, cell) => (state[cell] = value));
      const inputs = this.inputsFor(state);
      const shown = inputs && (this.shows(state) ? inputs : this.uncovered(state));
      if (shown) return shown;
      hidden ??= inputs;
      // The inputs were too large, or the outputs saturated.
      const largest = [...chosen.values()].map(absolute).reduce((a, b) => (a > b ? a : b), 0n);
      if (largest === 0n) break;
      limit = inputs ? limit - limit / 3n : (2n * largest) / 3n;
    }
    return hidden;
  }

  private inputsFor(state: readonly bigint[]): bigint[] | undefined {
    const { stages, inputWidths } = this.program;
    const cells = [...state];
    for (const stage of stages.slice(0, this.from).reverse()) undo(stage, cells);
    this.budget.spend(this.products);
    const inputs = cells.slice(0, inputWidths.length);
    return inputs.every((value, cell) => BigInt.asIntN(inputWidths[cell], value) === value) ? inputs : undefined;
  }

  private outputsFor(state: readonly bigint[], error = 0n): bigint[] {
    const { stages, outputs, fit } = this.program;
    const cells = [...state];
    for (const { assignments } of stages.slice(this.from))
      for (const each of assignments) assign(each, cells, 1, each === this.cone.last ? error : 0n);
    this.budget.spend(this.products);
    return outputs.map((cell) => fit(cells[cell]));
  }

  /** Whether rounding the other way changes an output. */
  private shows(state: readonly bigint[]): boolean {
    const right = this.outputsFor(state);
    return this.outputsFor(state, this.side === 'at' ? -1n : 1n).some((value, i) => value !== right[i]);
  }

  /** A later rounding may swallow the error. The step's target is moved to where one more makes a difference. */
  private uncovered(state: readonly bigint[]): bigint[] | undefined {
    const { target, rule } = this.cone.last;
    const width = this.program.inputWidths.at(target);
    if (!width || rule.sign === 0 || this.cone.gains.has(target)) return undefined;
    const outputsAt = (value: bigint): string => this.outputsFor(state.with(target, value)).join();
    const unmoved = outputsAt(0n);
    let same = 0n;
    let different = randomWithin(1n << BigInt(width - 1), this.random);
    if (outputsAt(different) === unmoved) return undefined;
    while (absolute(different - same) > 1n) {
      const middle = (same + different) / 2n;
      if (outputsAt(middle) === unmoved) same = middle;
      else different = middle;
    }
    const moved = [same, different].map((value) => state.with(target, value)).find((each) => this.shows(each));
    return moved && this.inputsFor(moved);
  }
}

/** Undefined if no inputs fit, or the budget is spent. */
export const inputsNearTie = (
  program: CellProgram,
  site: Site,
  side: TieSide,
  random: Random,
  budget: TieBudget,
): bigint[] | undefined => new TieConstruction(program, site, side, random, budget).find();
