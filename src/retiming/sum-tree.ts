// A sum whose order of addition may change. From the order follow each adder's width, its sign, and its share of the offset.
import type { Edge } from '../dataflow/edge.js';
import { fullWidth, type DataflowNode } from '../dataflow/graph.js';
import { areProportional, scaleForm } from '../dataflow/ranges/affine-form.js';
import { mixSeeds } from '../math/random.js';
import { sumLogic, wiredBits, type SumLayout } from '../target/logic.js';
import type { Sum } from './find-sums.js';
import type { Arc, Shape, Vertex } from './network.js';
import { bitsOfSpan, PartialRanges, type Span } from './partial-ranges.js';

/** Inverters could make a sign bit's copies look like a word of their own to synthesis. */
export const MIN_INVERTED_BITS = 3;

/** A term or a partial sum. Its word holds the sum of its terms over 2^unit, or minus that. */
interface Part {
  readonly unit: number;
  /** Stands for the set of its terms. */
  readonly key: number;
  readonly span: Span;
  readonly holdsOffset: boolean;
  /** The same number for multiples of one value, and -1 for a sum of several. */
  readonly value: number;
  /** For a positive word and a negative one: the fewest low bits that need logic, in all its adders. */
  readonly lowBits: readonly [number, number];
  readonly term?: Edge;
  readonly adder?: { readonly vertex: Vertex; readonly parts: readonly [Part, Part] };
}

/** An adder as it is to be built. `left` says which of its two operands that is. */
export interface PlannedAdder {
  readonly vertex: Vertex;
  readonly layout: SumLayout;
  readonly left: number;
  readonly negative: boolean;
  readonly unit: number;
  readonly shape: Shape;
}

/** Keys are added, and stay small integers. */
const KEY_MASK = 2 ** 30 - 1;

/** The bounds of so many sets of terms are kept. */
const MAX_KNOWN = 50_000;

export class SumTree {
  readonly root: Vertex;
  readonly adders: readonly Vertex[];
  /** Those from its terms and those between its adders. */
  readonly arcs: readonly Arc[];
  private readonly terms = new Map<Arc, Part>();
  private readonly numbers = new Map<Part, number>();
  private readonly ranges: PartialRanges;
  private readonly known = new Map<number, Span>();
  private readonly width: number;

  constructor(
    readonly sum: Sum,
    vertices: readonly Vertex[],
  ) {
    const nodeOf = ({ node }: Pick<Edge, 'node'>): DataflowNode => vertices[node].node as DataflowNode;
    this.adders = sum.adders.map(({ id }) => vertices[id]);
    this.root = this.adders[0];
    this.arcs = this.adders.flatMap(({ operands }) => operands);
    this.width = fullWidth(nodeOf({ node: this.root.id }));
    const terms = sum.adders.flatMap(({ id, terms }) =>
      terms.flatMap((term, i) => (term ? [{ term, arc: vertices[id].operands[i] }] : [])),
    );
    this.ranges = new PartialRanges(
      terms.map(({ term }) => term),
      nodeOf,
    );
    const forms = terms.map(({ term }) => [1n, -1n].map((sign) => scaleForm(nodeOf(term).form, sign, term.delay)));
    terms.forEach(({ term, arc }, i) => {
      const part: Part = {
        term,
        unit: term.shift,
        key: mixSeeds(i) & KEY_MASK,
        span: this.ranges.spans[i],
        holdsOffset: term === sum.target && sum.offset > 0n,
        value: forms.findIndex((others, k) => k === i || others.some((other) => areProportional(forms[i][0], other))),
        lowBits: term.negative ? [Infinity, 0] : [0, Infinity],
      };
      this.terms.set(arc, part);
      this.numbers.set(part, i);
    });
    for (const { vertex, shape } of this.plan()) vertex.choice = { ...vertex.choice, shape };
  }

  termOn(arc: Arc): Edge | undefined {
    return this.terms.get(arc)?.term;
  }

  /** The arc by which an adder other than the root gives its result. */
  arcFrom(adder: Vertex): Arc {
    return adder.readers[0];
  }

  /** An arc some steps from the adder, on a walk that `choose` steers. */
  arcNear(adder: Vertex, steps: number, choose: (arcs: readonly Arc[]) => Arc): Arc {
    const arc = choose(adder === this.root ? adder.operands : [...adder.operands, this.arcFrom(adder)]);
    const next = arc.to === adder ? arc.from : arc.to;
    return steps > 1 ? this.arcNear(this.terms.has(arc) ? adder : next, steps - 1, choose) : arc;
  }

  /** Whether the arc is the other one, or leads to it. */
  feeds(arc: Arc, other: Arc): boolean {
    return arc === other || (arc.to !== this.root && this.feeds(this.arcFrom(arc.to), other));
  }

  /** Its adders in their present order, each before those that it reads. */
  plan(): PlannedAdder[] {
    const planned: PlannedAdder[] = [];
    this.orient(this.partAt(this.root), false, this.sum.unread, planned);
    return planned;
  }

  private partAt(vertex: Vertex): Part {
    const a = this.terms.get(vertex.operands[0]) ?? this.partAt(vertex.operands[0].from);
    const b = this.terms.get(vertex.operands[1]) ?? this.partAt(vertex.operands[1].from);
    const parts = [a, b] as const;
    const unit = vertex === this.root ? 0 : Math.min(a.unit, b.unit);
    const key = (a.key + b.key) & KEY_MASK;
    const bound = this.known.get(key) ?? this.boundOf(key, parts);
    const holdsOffset = a.holdsOffset || b.holdsOffset;
    return {
      unit,
      key,
      span: { min: Math.max(bound.min, a.span.min + b.span.min), max: Math.min(bound.max, a.span.max + b.span.max) },
      holdsOffset,
      value: a.value === b.value ? a.value : -1,
      // The offset is filled in below a positive word.
      lowBits: [this.signs(parts, unit, 0).lowBits, holdsOffset ? Infinity : this.signs(parts, unit, 1).lowBits],
      adder: { vertex, parts },
    };
  }

  private boundOf(key: number, parts: readonly Part[]): Span {
    const numbers: number[] = [];
    const pending = [...parts];
    for (let part = pending.pop(); part; part = pending.pop()) {
      if (part.adder) pending.push(...part.adder.parts);
      else numbers.push(this.numbers.get(part) ?? 0);
    }
    const bound = this.ranges.of(numbers);
    if (this.known.size >= MAX_KNOWN) this.known.clear();
    this.known.set(key, bound);
    return bound;
  }

  private layoutOf(left: Part, right: Part, unit: number, subtracts: boolean): SumLayout {
    const shift = left.unit - unit;
    const fill = left.holdsOffset ? BigInt.asUintN(shift, this.sum.offset >> BigInt(unit)) : 0n;
    return { subtracts, left: shift, right: right.unit - unit, fill };
  }

  /** The cheapest way to a word of one sign, where 1 is negative. The left operand has that sign too. */
  private signs(
    parts: readonly Part[],
    unit: number,
    sign: number,
  ): { left: number; subtracts: boolean; lowBits: number } {
    let best = { left: 0, subtracts: false, lowBits: Infinity };
    for (let left = 0; left < 2; left++) {
      const own = parts[left];
      const other = parts[1 - left];
      for (let subtracts = 0; subtracts < 2 && !other.holdsOffset; subtracts++) {
        const below = own.lowBits[sign] + other.lowBits[sign ^ subtracts];
        if (below >= best.lowBits) continue;
        const layout = this.layoutOf(own, other, unit, subtracts === 1);
        const lowBits = below + Math.max(layout.left, layout.right) - wiredBits(layout);
        if (lowBits < best.lowBits) best = { left, subtracts: subtracts === 1, lowBits };
      }
    }
    return best;
  }

  /** `unread` counts from the root's bit 0. */
  private orient(part: Part, negative: boolean, unread: number, planned: PlannedAdder[]): void {
    if (!part.adder) return;
    const { unit, span, holdsOffset } = part;
    const { vertex, parts } = part.adder;
    const { left, subtracts } = this.signs(parts, unit, Number(negative));
    const layout = this.layoutOf(parts[left], parts[1 - left], unit, subtracts);
    const offset = holdsOffset ? Number(this.sum.offset) : 0;
    const held = negative ? { min: -span.max, max: -span.min } : { min: span.min + offset, max: span.max + offset };
    const width = vertex === this.root ? this.width : Math.max(1, Math.min(bitsOfSpan(held, unit), this.width - unit));
    const dropped = Math.min(width - 1, Math.max(0, unread - unit));
    const logic = sumLogic(layout, { width, unread: dropped });
    const hasOneSign = !subtracts && part.value >= 0;
    const shape: Shape = {
      logic,
      loaded: logic,
      width,
      bits: width - dropped,
      shifts: [parts[0].unit - unit, parts[1].unit - unit],
      left,
      subtracts,
      // An adder that takes its sign from an operand has no inverted form.
      mayInvert: !hasOneSign && width >= MIN_INVERTED_BITS,
    };
    planned.push({ vertex, layout, left, negative, unit, shape });
    // Bits that only pass through the adder are not needed where its own are not.
    const passing = Math.min(unread, unit + wiredBits(layout));
    this.orient(parts[left], negative, passing, planned);
    this.orient(parts[1 - left], negative !== subtracts, passing, planned);
  }
}

/** Two arcs of a tree take each other's places. */
export function exchange(a: Arc, b: Arc): void {
  const { to } = a;
  const place = to.operands.indexOf(a);
  const otherPlace = b.to.operands.indexOf(b);
  b.to.operands[otherPlace] = a;
  to.operands[place] = b;
  a.to = b.to;
  b.to = to;
}
