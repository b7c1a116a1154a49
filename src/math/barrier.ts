// Newton's method on the logarithmic barrier of a set of discs. It finds the middle of the set and its shape, which a
// simplex solver does not give, and it is quick enough to run for every candidate of a search.
import { cholesky, dot, gram, solveFactored, solveUpper } from './dense.js';
import { violationAt, project, type Discs } from './discs.js';
import { gaussian, seededRandom } from './random.js';

const RAYS = 24;

/** A point inside the discs under some violation, moved by Newton steps. Each unknown stays within ±trust. */
export class Barrier {
  readonly y: Float64Array;
  violation: number;
  /** Multiply-adds so far, as a measure of work. */
  operations = 0;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly moveRe: Float64Array;
  private readonly moveIm: Float64Array;
  private readonly rows: Float64Array;

  constructor(
    private readonly discs: Discs,
    private readonly trust: number,
  ) {
    this.y = new Float64Array(discs.size);
    this.re = discs.centreRe.slice();
    this.im = discs.centreIm.slice();
    this.moveRe = new Float64Array(discs.count);
    this.moveIm = new Float64Array(discs.count);
    this.rows = new Float64Array(discs.size * (discs.count + discs.complexCount));
    const needed = violationAt(discs, this.y);
    this.violation = needed < 0.98 ? 1 : 1.2 * needed + 0.05;
  }

  /** Lowers the violation until it is under `enough`, or within about `tolerance` of its least. */
  tighten(enough: number, tolerance: number): void {
    const { count, radius, give, size } = this.discs;
    let violationWeight = 0;
    for (let i = 0; i < count; i++) {
      const limit = radius[i] + give[i] * (this.violation - 1);
      violationWeight += (2 * limit * give[i]) / (limit ** 2 - this.re[i] ** 2 - this.im[i] ** 2);
    }
    for (let round = 0; round < 40 && this.violation >= enough; round++) {
      for (let step = 0; step < 12 && this.newtonStep(violationWeight) > 1 && this.violation >= enough; step++);
      // About `size` discs bind at the optimum, and each adds 1 / violationWeight to the gap.
      if ((size + 4) / violationWeight < tolerance * Math.max(this.violation, 0.2)) return;
      violationWeight *= 5;
    }
  }

  /** Moves to the analytic centre of the discs as they were asked. False if no point inside them was found. */
  centre(): boolean {
    if (this.violation > 1) this.tighten(1, 0.002);
    if (this.violation > 1) return false;
    this.violation = 1;
    for (let step = 0; step < 30 && this.newtonStep() > 0.3; step++);
    return true;
  }

  /** Columns of a matrix S: the discs' set is about as wide as a Gaussian around y with covariance S Sᵀ. */
  spread(): Float64Array[] {
    const { size } = this.discs;
    const factor = cholesky(this.derivatives(size).hessian, size);
    const random = seededRandom(size);
    let reach = 0;
    for (let ray = 0; ray < RAYS; ray++) {
      const direction = Float64Array.from({ length: size }, () => gaussian(random));
      const length = Math.sqrt(dot(direction, 0, direction, 0, size));
      reach += (length * this.distanceToEdge(solveUpper(factor, size, direction), 0)) / RAYS;
    }
    // A uniform ball of radius r has the variance r² / (size + 2) along each axis.
    const deviation = reach / Math.sqrt(size + 2);
    return Array.from({ length: size }, (_, axis) => {
      const column = new Float64Array(size);
      column[axis] = deviation;
      return solveUpper(factor, size, column);
    });
  }

  /** With a weight, the violation is the last unknown and costs that much. Returns the squared Newton decrement. */
  private newtonStep(violationWeight?: number): number {
    const { size, count } = this.discs;
    const unknowns = violationWeight === undefined ? size : size + 1;
    const { gradient, hessian } = this.derivatives(unknowns);
    if (violationWeight !== undefined) gradient[size] += violationWeight;
    const move = solveFactored(
      cholesky(hessian, unknowns),
      unknowns,
      gradient.map((slope) => -slope),
    );
    const decrement = -dot(move, 0, gradient, 0, unknowns);
    const violationMove = violationWeight === undefined ? 0 : move[size];
    let length = Math.min(1, 0.9 * this.distanceToEdge(move, violationMove));
    const cost = (at: number): number =>
      this.barrierAt(move, violationMove, at) + (violationWeight ?? 0) * violationMove * at;
    const start = cost(0);
    for (let halving = 0; !(cost(length) <= start - 0.1 * length * decrement); halving++) {
      if (halving === 20) return 0;
      length /= 2;
    }
    for (let k = 0; k < size; k++) this.y[k] += length * move[k];
    for (let i = 0; i < count; i++) {
      this.re[i] += length * this.moveRe[i];
      this.im[i] += length * this.moveIm[i];
    }
    this.violation += length * violationMove;
    return decrement;
  }

  private derivatives(unknowns: number): { gradient: Float64Array; hessian: Float64Array } {
    const { size, count, complexCount, slopeRe, slopeIm, radius, give } = this.discs;
    const { rows, re, im, y, trust } = this;
    const height = count + complexCount;
    const gradient = new Float64Array(size + 1);
    const mixed = new Float64Array(size + 1);
    for (let i = 0; i < count; i++) {
      const limit = radius[i] + give[i] * (this.violation - 1);
      const distance = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
      const inverse = 2 / (limit * limit - distance * distance);
      const cos = distance > 0 ? re[i] / distance : 1;
      const sin = distance > 0 ? im[i] / distance : 0;
      // The curvature has one part along the radius and one across it.
      const along = Math.sqrt(inverse + (inverse * distance) ** 2);
      const across = Math.sqrt(inverse);
      const push = inverse * distance;
      const coupling = -push * inverse * limit * give[i];
      for (let k = 0; k < size; k++) {
        const a = slopeRe[i * size + k];
        const b = i < complexCount ? slopeIm[i * size + k] : 0;
        const radial = cos * a + sin * b;
        rows[k * height + i] = along * radial;
        if (i < complexCount) rows[k * height + count + i] = across * (cos * b - sin * a);
        gradient[k] += push * radial;
        mixed[k] += coupling * radial;
      }
      gradient[size] -= inverse * limit * give[i];
      mixed[size] += give[i] ** 2 * ((inverse * limit) ** 2 - inverse);
    }
    const hessian = new Float64Array(unknowns * unknowns);
    gram(rows, size, height, hessian, unknowns);
    for (let k = 0; k < size; k++) {
      gradient[k] += 1 / (trust - y[k]) - 1 / (trust + y[k]);
      hessian[k * unknowns + k] += 1 / (trust - y[k]) ** 2 + 1 / (trust + y[k]) ** 2;
    }
    if (unknowns > size) hessian.set(mixed, size * unknowns);
    this.operations += height * size * (size / 2 + 12);
    return { gradient, hessian };
  }

  /** How many times the move can be made before a disc is left. It also sets moveRe and moveIm. */
  private distanceToEdge(move: Float64Array, violationMove: number): number {
    const { size, count, radius, give } = this.discs;
    const { re, im, moveRe, moveIm, y } = this;
    project(this.discs, move, moveRe, moveIm);
    let nearness = 0;
    for (let i = 0; i < count; i++) {
      const limit = radius[i] + give[i] * (this.violation - 1);
      const widening = give[i] * violationMove;
      const room = limit * limit - re[i] * re[i] - im[i] * im[i];
      const outward = re[i] * moveRe[i] + im[i] * moveIm[i] - limit * widening;
      const curve = moveRe[i] * moveRe[i] + moveIm[i] * moveIm[i] - widening * widening;
      nearness = Math.max(nearness, (outward + Math.sqrt(Math.max(0, outward * outward + curve * room))) / room);
    }
    for (let k = 0; k < size; k++)
      nearness = Math.max(nearness, Math.abs(move[k]) / (this.trust - Math.sign(move[k]) * y[k]));
    return 1 / nearness;
  }

  private barrierAt(move: Float64Array, violationMove: number, at: number): number {
    const { size, count, radius, give } = this.discs;
    let total = 0;
    for (let i = 0; i < count; i++) {
      const limit = radius[i] + give[i] * (this.violation + at * violationMove - 1);
      total -= Math.log(limit ** 2 - (this.re[i] + at * this.moveRe[i]) ** 2 - (this.im[i] + at * this.moveIm[i]) ** 2);
    }
    for (let k = 0; k < size; k++) total -= Math.log(this.trust ** 2 - (this.y[k] + at * move[k]) ** 2);
    return total;
  }
}
