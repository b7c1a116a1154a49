import { intersect, scaleInterval, signedWidth, unite, type Interval } from '../math/interval.js';
import type { ValueType } from './combinational.js';
import { edgeFrom, EVERY_BEAT, isVariable, type Edge, type Flag, type NodeId, type Rate } from './edge.js';
import type { Awaited, Dataflow, DataflowNode, Group, GroupId, Legend, Op, Ram, Section, StepSum } from './graph.js';
import { UniqueNames } from './names.js';
import { boundForm, formOf, scaleForm, type AffineForm } from './ranges/affine-form.js';
import { renumbered } from './renumber.js';

/** A node to be made. Without a form, nothing but its range is known of it. */
export interface NodeDraft extends Pick<
  DataflowNode,
  'name' | 'range' | 'note' | 'basis' | 'isSteady' | 'hasRegisteredFlags'
> {
  readonly type?: ValueType;
  readonly form?: AffineForm;
  /** Without a form: the lane of the level's input that it is. */
  readonly lane?: number;
}

/** Narrows a range that is known to hold the form. */
export type SignalBound = (form: AffineForm, known: Interval) => Interval;

/** What the nodes that are made now have in common. */
export interface Scope {
  readonly rate: Rate;
  readonly group?: GroupId;
  readonly isReplicated?: boolean;
  /** For each signal of a tree that the nodes serve, what a form stays within on that signal. */
  readonly signalBounds: readonly SignalBound[];
}

/** Collects the nodes of a dataflow graph, and proves the range of each as it is made. */
export class GraphBuilder {
  readonly nodes: DataflowNode[] = [];
  readonly groups: Group[] = [];
  readonly rams: Ram[] = [];
  readonly sections: (Section & { description: (string | Legend)[] })[] = [];
  readonly sums: StepSum[] = [];
  private scope: Scope = { rate: EVERY_BEAT, signalBounds: [] };
  /** The nodes, as they were given their operations. */
  private readonly order = new Set<NodeId>();
  private readonly names = new UniqueNames();
  private readonly built = new Map<string, Flag>();

  get rate(): Rate {
    return this.scope.rate;
  }

  set rate(rate: Rate) {
    this.scope = { ...this.scope, rate };
  }

  get isReplicating(): boolean {
    return this.scope.isReplicated ?? false;
  }

  /** The graph of all that has been built, with these ports. */
  finish(ports: Omit<Dataflow, 'nodes' | 'groups' | 'rams' | 'sections' | 'sums'>): Dataflow {
    const { nodes, groups, rams, sections, sums } = this;
    return renumbered({ ...ports, nodes, groups, rams, sections, sums }, [...this.order]);
  }

  section(title: string, ...description: (string | Legend)[]): void {
    this.sections.push({ title, description });
  }

  /** Adds lines to the description of the present section. */
  remark(...lines: (string | Legend)[]): void {
    this.sections[this.sections.length - 1].description.push(...lines);
  }

  with<T>(change: Partial<Scope>, build: () => T): T {
    const outer = this.scope;
    this.scope = { ...outer, ...change };
    const built = build();
    this.scope = outer;
    return built;
  }

  /** Builds a node only the first time that it is asked for by this key. */
  once<T extends Flag>(key: readonly unknown[], build: () => T): T {
    const text = JSON.stringify(key);
    const value = (this.built.get(text) as T | undefined) ?? build();
    this.built.set(text, value);
    return value;
  }

  /** A new group, which `with` can then build in. */
  group(kind: Group['kind'], awaits: readonly (Awaited | boolean | undefined)[]): GroupId {
    return this.groups.push({ kind, awaits: awaits.filter(isVariable) }) - 1;
  }

  /** Builds control in a new group, so that it handles a beat when these values do. */
  beside<T>(awaits: readonly (Awaited | boolean | undefined)[], build: () => T): T {
    return this.with({ group: this.group('control', awaits) }, build);
  }

  add(op: Op, { type = 'signed', form: given, lane, ...draft }: NodeDraft): Edge {
    const { rate, group, isReplicated } = this.scope;
    const form = given ?? formOf({ range: draft.range, lane });
    const own = given ? intersect(draft.range, boundForm(given)) : draft.range;
    const range = given ? this.overSignals(form, own) : own;
    this.nodes.push({
      ...draft,
      name: this.names.take(draft.name),
      type,
      op,
      range,
      basis: draft.basis ?? (range === own ? undefined : 'tree'),
      form,
      isSymbol: !given,
      rate,
      group,
      isReplicated,
      section: this.sections[this.sections.length - 1],
    });
    this.order.add(this.nodes.length - 1);
    return edgeFrom(this.nodes.length - 1);
  }

  /** A node whose past can be read before `define` gives it its operation. */
  declare(draft: NodeDraft): Edge {
    return this.add({ kind: 'logic', products: [] }, draft);
  }

  define({ node }: Edge, op: Op): void {
    this.nodes[node] = { ...this.nodes[node], op };
    this.order.delete(node);
    this.order.add(node);
  }

  amend({ node }: Edge, change: Partial<Omit<DataflowNode, 'op'>>): void {
    this.nodes[node] = { ...this.nodes[node], ...change };
  }

  nodeOf({ node }: Edge): DataflowNode {
    return this.nodes[node];
  }

  rangeOf({ node, shift, negative }: Edge): Interval {
    return scaleInterval(this.nodes[node].range, (negative ? -1n : 1n) << BigInt(shift));
  }

  formOf({ node, shift, negative, delay }: Edge): AffineForm {
    return scaleForm(this.nodes[node].form, (negative ? -1n : 1n) << BigInt(shift), delay);
  }

  /** The known range itself, unless every signal leaves a bit of it unused. */
  private overSignals(form: AffineForm, known: Interval): Interval {
    let range: Interval | undefined;
    for (const bound of this.scope.signalBounds) {
      const own = bound(form, known);
      range = unite(range ?? own, own);
      if (signedWidth(range) === signedWidth(known)) return known;
    }
    return range ?? known;
  }
}
