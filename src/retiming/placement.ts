// The choices of all vertices, and their cost. A move changes a few, pushes on whatever must follow, and can be undone.
import {
  isDirect,
  slackOn,
  type Arc,
  type Axis,
  type Choice,
  type Figures,
  type Shape,
  type Vertex,
} from './network.js';
import type { Network } from './build.js';
import type { Pricer } from './pricing.js';
import { exchange, type SumTree } from './sum-tree.js';

export type Direction = 1 | -1;

/** While the search is at one part of a core, all that follows from that part moves only as one, by stages. */
export interface Window {
  readonly tail: { stage: number };
  /** The tail's vertices whose cost or timing depends on where it is. */
  readonly frontier: readonly Vertex[];
}

const isSameShape = (a: Shape, b: Shape): boolean =>
  a.width === b.width &&
  a.bits === b.bits &&
  a.left === b.left &&
  a.subtracts === b.subtracts &&
  a.mayInvert === b.mayInvert &&
  a.shifts[0] === b.shifts[0] &&
  a.shifts[1] === b.shifts[1] &&
  a.logic.lsb === b.logic.lsb;

export class Placement {
  window?: Window;
  /** How often a vertex has been priced: the measure of work. */
  evaluations = 0;
  /** What the present move has added to the cost, and to the lateness. */
  change = 0;
  lateness = 0;
  private move = 1;
  private pushesLeft = Infinity;
  private tailBefore = 0;
  private readonly saved: { readonly vertex: Vertex; readonly choice: Choice; readonly figures: Figures }[] = [];
  private readonly exchanged: (readonly [Arc, Arc])[] = [];
  private readonly queue: Vertex[] = [];

  constructor(
    readonly network: Network,
    readonly pricer: Pricer,
  ) {}

  /** Starts a move that may push so many vertices. */
  begin(pushes = Infinity): void {
    this.move++;
    this.change = 0;
    this.lateness = 0;
    this.pushesLeft = pushes;
    this.tailBefore = this.window?.tail.stage ?? 0;
    this.saved.length = 0;
    this.exchanged.length = 0;
  }

  undo(): void {
    for (const { vertex, choice, figures } of this.saved) {
      vertex.choice = choice;
      vertex.figures = figures;
    }
    for (const [a, b] of this.exchanged.reverse()) exchange(a, b);
    for (const vertex of this.queue) vertex.isQueued = false;
    this.queue.length = 0;
    if (this.window) this.window.tail.stage = this.tailBefore;
  }

  choose(vertex: Vertex, choice: Choice): void {
    this.save(vertex);
    vertex.choice = choice;
    this.touch(vertex);
  }

  exchange(a: Arc, b: Arc): void {
    exchange(a, b);
    this.exchanged.push([a, b]);
  }

  /** After exchanges: gives the tree's adders their new shapes. */
  reshape(tree: SumTree): void {
    // To plan an adder takes about half as long as to price it.
    this.evaluations += tree.adders.length / 2;
    for (const { vertex, shape } of tree.plan())
      if (!isSameShape(shape, vertex.choice.shape)) this.choose(vertex, { ...vertex.choice, shape });
    for (const arcs of this.exchanged) for (const { to } of arcs) this.touch(to);
  }

  /** Moves a vertex, and all that would otherwise read a value before it exists. False if one of them cannot move. */
  push(vertex: Vertex, axis: Axis, steps: number): boolean {
    const moved = this.shift(vertex, axis, steps);
    if (!moved) return false;
    const pending = [...moved];
    for (let next = pending.pop(); next; next = pending.pop()) {
      for (const arcs of steps > 0 ? [next.outgoing] : [next.operands, next.constraints]) {
        for (const arc of arcs) {
          const slack = slackOn(arc, axis);
          if (slack >= 0) continue;
          const followers = steps > 0 ? this.shift(arc.to, axis, -slack) : this.shift(arc.from, axis, slack);
          if (!followers) return false;
          pending.push(...followers);
        }
      }
    }
    return true;
  }

  /** Makes an arc legal, by moving its reader later or its source earlier. */
  mend(arc: Arc, direction: Direction): boolean {
    return (['stage', 'lag'] as const).every((axis) => {
      const slack = slackOn(arc, axis);
      return slack >= 0 || (direction > 0 ? this.push(arc.to, axis, -slack) : this.push(arc.from, axis, slack));
    });
  }

  /** Prices anew all that the move has changed so far. */
  settle(): void {
    const { queue, pricer } = this;
    for (const vertex of queue) {
      vertex.isQueued = false;
      const before = vertex.figures;
      const after = pricer.figuresOf(vertex);
      this.save(vertex);
      this.change += after.cost - before.cost;
      this.lateness += after.lateness - before.lateness;
      vertex.figures = after;
      const isSameToReaders =
        after.arrival.first === before.arrival.first &&
        after.arrival.last === before.arrival.last &&
        after.polarity === before.polarity &&
        after.packable === before.packable;
      for (const arc of vertex.readers) {
        const isAffected = !isSameToReaders && isDirect(arc);
        if (isAffected || (!arc.to.isQueued && pricer.invertersOf(arc.to) !== arc.to.figures.inverters))
          this.enqueue(arc.to);
      }
    }
    this.evaluations += queue.length;
    queue.length = 0;
  }

  /** The first vertex that the move has changed and of which the test holds. It is also given the earlier figures. */
  changed(test: (vertex: Vertex, before: Figures) => boolean): Vertex | undefined {
    for (const { vertex, figures } of this.saved) if (test(vertex, figures)) return vertex;
    return undefined;
  }

  /** Has a vertex and its neighbours priced anew. */
  touch(vertex: Vertex): void {
    for (const { from } of vertex.operands) this.enqueue(from);
    this.enqueue(vertex);
    for (const { to } of vertex.readers) this.enqueue(to);
    for (const { from, delay } of vertex.constraints) if (delay === 0) this.enqueue(from);
  }

  private enqueue(vertex: Vertex): void {
    if (!vertex.isQueued) this.queue.push(vertex);
    vertex.isQueued = true;
  }

  private save(vertex: Vertex): void {
    if (vertex.savedIn !== this.move) this.saved.push({ vertex, choice: vertex.choice, figures: vertex.figures });
    vertex.savedIn = this.move;
  }

  /** The vertices whose arcs may now be illegal, or undefined if it cannot move. */
  private shift(vertex: Vertex, axis: Axis, steps: number): readonly Vertex[] | undefined {
    const { window } = this;
    if (this.pushesLeft-- <= 0) return undefined;
    if (window && vertex.base === window.tail) {
      if (axis === 'lag' || !this.network.port.isFree.stage) return undefined;
      window.tail.stage += steps;
      for (const member of window.frontier) this.touch(member);
      return window.frontier;
    }
    if (!vertex.isFree[axis]) return undefined;
    const { stage, lag, isInverted, shape } = vertex.choice;
    if (axis === 'stage' && vertex.stage + steps < 0) return undefined;
    const isStage = axis === 'stage';
    this.choose(vertex, {
      stage: isStage ? stage + steps : stage,
      lag: isStage ? lag : lag + steps,
      isInverted,
      shape,
    });
    return [vertex];
  }
}
