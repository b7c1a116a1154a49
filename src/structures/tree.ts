// From a tree's spec to its design: one two-channel search for each level that needs a ladder of its own.
import { meets, type Demands } from '../ladder/demands.js';
import type { SignalDesign } from '../ladder/design.js';
import type { Level } from '../ladder/level.js';
import { lower, MissedDemandsError, raise, remove } from '../ladder/remedy.js';
import type { Spec } from '../ladder/spec.js';
import { changeOfTree } from '../ladder/tree-remedy.js';
import { treeDelay, treeResponse } from '../ladder/tree-response.js';
import { isUniform, levelCount, levelDemands, liftDb, type TreeSpec } from '../ladder/tree-spec.js';
import { span } from '../math/integers.js';
import { search } from '../search/search.js';
import { withTwoBands, type BankStructure, type StructureControls } from './structure.js';

/** Times that the levels are gone through before the whole tree's attenuation is given up. */
const MAX_PASSES = 4;

export interface TreeControls extends StructureControls {
  /** Takes the place of the full search of a level. */
  readonly searchLevel?: typeof search;
}

const figures = (pair: readonly number[]): string => [...new Set(pair)].join(' and ');

const describe = ({ passbandEdge, stopbandDb, maxDelay }: Demands): string =>
  `edge ${figures(passbandEdge)}, ${figures(stopbandDb)} dB${maxDelay === undefined ? '' : `, delay at most ${maxDelay}`}`;

/** The design of a tree. Levels at the end that repeat the one before are left out. */
function treeOf({ name, hardware, response }: Spec, { depths }: TreeSpec, levels: readonly Level[]): SignalDesign {
  const last = levels.findLastIndex((level, depth) => level !== levels[depth - 1]);
  const whole = { stopbandDb: Math.min(...response.stopbandDb), maxDelay: response.maxDelay };
  return {
    ...levels[0],
    kind: 'signal',
    name,
    hardware,
    tree: { depths, deeper: levels.slice(1, last + 1), response: whole },
  };
}

class TreeSearch {
  private readonly found: (Level | undefined)[];

  constructor(
    private readonly spec: Spec,
    private readonly tree: TreeSpec,
    private readonly controls: TreeControls,
  ) {
    this.found = Array<undefined>(levelCount(tree)).fill(undefined);
  }

  async run(): Promise<SignalDesign> {
    try {
      return await this.designLevels();
    } catch (error) {
      // Until every level has a ladder, there is no design to give.
      if (!this.controls.signal?.aborted || this.found.includes(undefined)) throw error;
      return treeOf(this.spec, this.tree, this.levels());
    }
  }

  private async designLevels(): Promise<SignalDesign> {
    const { spec, tree, found } = this;
    // The deep levels are cheap. Going first, they leave the delay that they do not need to the costly ones.
    const depths = span(0, found.length - 1).reverse();
    const sameAsNext = (depth: number): boolean =>
      !isUniform(tree) && !tree.perLevel?.[depth] && depth < found.length - 1;
    for (const depth of depths) {
      if (sameAsNext(depth)) found[depth] = found[depth + 1];
      else await this.design(depth, this.demands(depth, 0));
    }
    for (let pass = 1, extraDb = 0; this.violationDb() > 0; pass++) {
      if (pass === MAX_PASSES) {
        const violationDb = this.violationDb();
        const reachedDb = Math.floor(Math.max(...spec.response.stopbandDb) - violationDb);
        const overshootDb = Math.min(...(spec.response.overshootDb ?? [0])) / 2;
        throw new MissedDemandsError(
          `the levels meet their shares, but the whole tree misses response.stopbandDb by ${violationDb.toFixed(2)} dB`,
          [[lower('response.stopbandDb', reachedDb)], [lower('response.overshootDb', overshootDb)]],
        );
      }
      for (const depth of depths) {
        const demands = this.demands(depth, extraDb);
        const level = found[depth];
        if (level && !meets(demands, level.ladder) && this.violationDb() > 0) await this.design(depth, demands);
      }
      extraDb += Math.max(0, this.violationDb()) + 0.05;
    }
    const delay = treeDelay(this.levels());
    const { maxDelay = Infinity } = spec.response;
    if (delay > maxDelay)
      throw new MissedDemandsError(
        `with the delays in transform.perLevel the tree's is ${delay}, and response.maxDelay is ${maxDelay}`,
        [[raise('response.maxDelay', delay)], [remove('response.maxDelay')]],
      );
    return treeOf(spec, tree, this.levels());
  }

  private levels(): Level[] {
    return this.found.flatMap((level) => level ?? []);
  }

  private demands(depth: number, extraDb: number): Demands {
    return levelDemands(this.tree, this.spec.response, depth, this.found, liftDb(this.found, depth) + extraDb);
  }

  /** A level whose attenuation the user has pinned takes the whole tree's out of the tool's hands. */
  private violationDb(): number {
    const { spec, tree } = this;
    if (!isUniform(tree) || tree.perLevel?.some((level) => level.stopbandDb)) return 0;
    const reached = treeResponse(treeOf(spec, tree, this.levels())).map(({ stopbandDb = Infinity }) => stopbandDb);
    return Math.max(...spec.response.stopbandDb) - Math.min(...reached);
  }

  private async design(depth: number, response: Demands): Promise<void> {
    const { spec, tree, found, controls } = this;
    const title = `level ${depth + 1} (${describe(response)})`;
    controls.say(`Designing ${title}`);
    const levelOf = ({ ladder, response, search }: SignalDesign): Level => ({ ladder, response, search });
    const { searchLevel = search } = controls;
    const design = await searchLevel({ ...spec, response }, controls).catch((error: unknown) => {
      if (!(error instanceof MissedDemandsError)) throw error;
      const remedies = error.remedies.map((remedy) =>
        remedy.map((change) => changeOfTree(tree, spec.response, depth, change)),
      );
      throw new MissedDemandsError(`${title}: ${error.message}`, remedies);
    });
    found[depth] = levelOf(design);
    controls.signal?.throwIfAborted();
  }
}

export const searchTree = (spec: Spec, tree: TreeSpec, controls: TreeControls): Promise<SignalDesign> =>
  new TreeSearch(spec, tree, controls).run();

export const TREE: BankStructure<SignalDesign> = {
  name: 'a tree with a search for each level',
  searchFor(spec) {
    const own = withTwoBands(spec);
    const tree = own?.tree;
    return own && tree && ((controls) => searchTree(own, tree, controls));
  },
};
