// The form and the range of an adder that a pass makes.
import { addIntervals, intersect, scaleInterval } from '../../math/interval.js';
import type { Edge } from '../edge.js';
import type { DataflowNode, Op } from '../graph.js';
import { addForms, areProportional, boundForm, constantForm, scaleForm } from './affine-form.js';

export type Addition = Extract<Op, { left: Edge }>;

type Bounded = Pick<DataflowNode, 'form' | 'range'>;

export function boundOfSum(op: Addition, nodes: readonly Bounded[]): Bounded & { readonly sameSign: boolean } {
  const { kind, fill = 0n } = op;
  const scaled = ({ node, shift, delay }: Edge, sign: bigint): Bounded => ({
    form: scaleForm(nodes[node].form, sign << BigInt(shift), delay),
    range: scaleInterval(nodes[node].range, sign << BigInt(shift)),
  });
  const left = scaled(op.left, 1n);
  const right = scaled(op.right, kind === 'add' ? 1n : -1n);
  const filled = addForms(left.form, constantForm(fill));
  const form = addForms(filled, right.form);
  const coarse = [left.range, right.range, { min: fill, max: fill }].reduce(addIntervals);
  return {
    form,
    range: intersect(coarse, boundForm(form)),
    sameSign: kind === 'add' && areProportional(filled, right.form),
  };
}
