// The moves of the search. Each changes one thing, and then whatever the clock and the polarities need around it.
import { below, pick, type Random } from '../math/random.js';
import type { Arc, Axis, Figures, Vertex } from './network.js';
import type { Direction, Placement } from './placement.js';
import type { SumTree } from './sum-tree.js';

/** Past these, a move is given up. */
const MAX_PUSHES = 60;
const MAX_REPAIRS = 12;

/** In a sum of more adders than this, a term goes no further in one move. */
const NEAR = 16;

export class Mover {
  private direction: Direction = 1;
  private axis: Axis = 'stage';

  constructor(
    private readonly placement: Placement,
    private readonly random: Random,
    private readonly treeOf: ReadonlyMap<Vertex, SumTree>,
  ) {}

  /** Makes a move at the vertex, and prices it. False if it is not legal, or has cost more than `hopeless` on the way. */
  attempt(vertex: Vertex, hopeless: number): boolean {
    const { placement, random } = this;
    placement.begin(MAX_PUSHES);
    this.direction = random() < 0.5 ? 1 : -1;
    this.axis = vertex.isFree.lag && random() < 0.5 ? 'lag' : 'stage';
    if (!this.change(vertex)) return false;
    placement.settle();
    return this.repair(vertex, hopeless);
  }

  private change(vertex: Vertex): boolean {
    const { placement, random, axis, direction } = this;
    const tree = this.treeOf.get(vertex);
    if (tree && tree.adders.length > 1 && random() < 0.4) return this.reassociate(tree, vertex);
    if (this.mayInvert(vertex) && random() < 0.15) return this.invert(vertex);
    // The same clock for the same sample, but its registers lie on other branches.
    if (vertex.isFree.lag && random() < 0.2)
      return placement.push(vertex, 'stage', direction) && placement.push(vertex, 'lag', -direction);
    return placement.push(vertex, axis, direction);
  }

  private mayInvert({ choice }: Vertex): boolean {
    return choice.shape.mayInvert && this.placement.pricer.target.needsInvertedSubtrahend;
  }

  private invert(vertex: Vertex): boolean {
    this.placement.choose(vertex, { ...vertex.choice, isInverted: !vertex.choice.isInverted });
    return true;
  }

  private reassociate(tree: SumTree, adder: Vertex): boolean {
    const { placement, random } = this;
    const side = below(random, 2);
    const moving = adder.operands[side];
    const other =
      tree.adders.length <= NEAR
        ? pick(random, tree.arcs)
        : tree.arcNear(adder, 2 + below(random, NEAR), (arcs) => pick(random, arcs));
    if (other.to === adder || tree.feeds(other, moving)) return false;
    const arcs =
      adder !== tree.root && random() < 0.5 ? this.graft(tree, adder, side, other) : this.swap(tree, moving, other);
    if (!arcs) return false;
    placement.reshape(tree);
    return arcs.every((arc) => placement.mend(arc, this.direction));
  }

  private swap(tree: SumTree, a: Arc, b: Arc): Arc[] | undefined {
    if (tree.feeds(a, b)) return undefined;
    this.placement.exchange(a, b);
    return [a, b];
  }

  /** Takes an adder out of the tree with one of its operands, and puts it into another arc. */
  private graft(tree: SumTree, adder: Vertex, side: number, into: Arc): Arc[] | undefined {
    const { placement, random } = this;
    const result = tree.arcFrom(adder);
    const staying = adder.operands[1 - side];
    if (into === result) return undefined;
    placement.exchange(staying, result);
    placement.exchange(result, into);
    // Anywhere along the arc's registers will do.
    const { from } = into;
    const { to } = result;
    const between = (least: number, most: number): number => least + below(random, most - least + 1);
    const stage = between(from.stage, to.stage);
    const lag = between(Math.max(from.choice.lag - into.delay, to.choice.lag - 4), to.choice.lag);
    placement.choose(adder, { ...adder.choice, stage, lag, isInverted: this.mayInvert(adder) && random() < 0.5 });
    return [...adder.operands, result, staying];
  }

  /** Cuts each path that has become too long, at the end toward which the move goes. */
  private repair(moved: Vertex, hopeless: number): boolean {
    const { placement, random, direction } = this;
    const flipped = [moved];
    for (let round = 0; round < MAX_REPAIRS; round++) {
      if (placement.change > hopeless) return false;
      const conflicting = this.conflicting(flipped);
      if (conflicting) {
        flipped.push(conflicting);
        this.invert(conflicting);
      } else {
        const late = placement.changed(hasBecomeLate);
        if (!late) return true;
        const end = direction > 0 ? firstLate(late) : pathStart(late);
        const axis = end.isFree.lag && random() < 0.9 ? this.axis : 'stage';
        if (!placement.push(end, axis, direction)) return false;
      }
      placement.settle();
    }
    return true;
  }

  /** An adder whose other polarity may save an inverter that the move has brought. */
  private conflicting(flipped: readonly Vertex[]): Vertex | undefined {
    const { placement } = this;
    if (!placement.pricer.target.needsInvertedSubtrahend) return undefined;
    return placement.changed(
      (vertex, before) =>
        (vertex.figures.inverters & ~before.inverters) !== 0 &&
        !flipped.includes(vertex) &&
        this.mayInvert(vertex) &&
        this.random() < 0.8,
    );
  }
}

const hasBecomeLate = ({ figures }: Vertex, before: Figures): boolean =>
  figures.lateness > before.lateness + 1e-9 && figures.critical !== undefined;

function firstLate(vertex: Vertex): Vertex {
  const earlier = vertex.figures.critical?.from;
  return earlier?.figures.critical && earlier.figures.lateness > 0 ? firstLate(earlier) : vertex;
}

function pathStart(vertex: Vertex): Vertex {
  const earlier = vertex.figures.critical?.from;
  return earlier && earlier.isFree.stage ? pathStart(earlier) : vertex;
}
