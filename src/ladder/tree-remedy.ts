// From a change that one level of a tree needs, to the change of the tree's spec that gives it.
import type { Demands } from './demands.js';
import type { Change } from './remedy.js';
import { eachBand } from './response.js';
import { isUniform, levelCount, levelDemands, type TreeSpec } from './tree-spec.js';

/** Well beyond any delay that a spec may state. */
const SEARCHED_DELAYS = 2 ** 24;

/** The least delay of the whole tree whose first sharing out gives the level this much. Later ones give no less. */
function wholeDelayFor(tree: TreeSpec, whole: Demands, depth: number, needed: number): number {
  const suffices = (maxDelay: number): boolean =>
    (levelDemands(tree, { ...whole, maxDelay }, depth, [], 0).maxDelay ?? 0) >= needed;
  let tooLittle = whole.maxDelay ?? 0;
  let enough = SEARCHED_DELAYS;
  while (enough - tooLittle > 1) {
    const middle = Math.floor((tooLittle + enough) / 2);
    if (suffices(middle)) enough = middle;
    else tooLittle = middle;
  }
  return enough;
}

export function changeOfTree(tree: TreeSpec, whole: Demands, depth: number, change: Change): Change {
  const [section, key] = change.key.split('.') as [string, keyof Demands];
  if (section !== 'response') return change;
  if (tree.perLevel?.[depth]?.[key] !== undefined) return { ...change, key: `transform.perLevel[${depth}].${key}` };
  if (change.value === undefined) return change;
  const values = [change.value].flat().map(Number);
  if (key === 'maxDelay') return { ...change, value: wholeDelayFor(tree, whole, depth, values[0]) };
  if (!isUniform(tree)) return change;
  if (key === 'passbandRippleDb') return { ...change, value: Number((values[0] * levelCount(tree)).toPrecision(3)) };
  if (key === 'passbandEdge')
    return { ...change, value: eachBand((band) => Number((0.5 - (0.5 - values[band]) / 2 ** depth).toFixed(6))) };
  if (key !== 'stopbandDb') return change;
  // The level is asked for more than the tree, by what the other levels may overshoot.
  const marginDb = Math.max(...(whole.overshootDb ?? [0]));
  return { ...change, value: Math.max(1, Math.floor(Math.min(...values) - marginDb)) };
}
