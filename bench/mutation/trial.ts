// The default stimuli of a design, played to mutants of its Verilog.
import { parseDesign, type DesignFile } from '../../src/formats/design-file.js';
import { sourceOf } from '../../src/formats/source.js';
import { ROLES } from '../../src/ladder/ladder.js';
import { seededRandom } from '../../src/math/random.js';
import { productOf } from '../../src/commands/product.js';
import { testPlanFor } from '../../src/verify/test-plan.js';
import { checksFor, type Simulator } from '../../src/verify/simulate.js';
import { copyName, rtlPaths } from '../../src/verify/tools.js';
import type { Vectors } from '../../src/verify/vectors.js';
import { NOT_SIMULATED } from '../../src/verify/verdict.js';
import { mutantsOf, type Mutant } from './mutants.js';

export interface Trial extends Mutant {
  readonly core: string;
  readonly original: string;
  /** The first stimulus that fails, if any does. */
  readonly play: (simulator: Simulator, seed?: number) => Promise<string | undefined>;
}

/** `count` mutants of each of the two cores. */
export function trialsOf(file: DesignFile, count: number, seed: number): Trial[] {
  const design = parseDesign(sourceOf(file, 'the design'), console.error);
  const product = productOf(design);
  const { manifest } = product;
  const sources = product.rtl();
  const testPlans: Vectors[][] = [];
  const rtl = new Map(rtlPaths(manifest, 'Verilog').map((path) => [copyName(path), sources.get(path) ?? '']));
  const random = seededRandom(seed);
  return ROLES.flatMap((role) => {
    const { top, verilog } = manifest[role];
    const original = sources.get(verilog[0]) ?? '';
    return mutantsOf(original, count, random).map((mutant): Trial => {
      const play: Trial['play'] = async (simulator, stimulusSeed = 1) => {
        const vectors = (testPlans[stimulusSeed] ??= testPlanFor(design, manifest, { seed: stimulusSeed }));
        const faulty = new Map(rtl).set(copyName(verilog[0]), mutant.text);
        const checks = await checksFor({ design, manifest, simulator, vectors }, faulty);
        const failed = checks.find(({ failure }) => failure !== undefined);
        // A mutant that does not compile would count as caught.
        if (failed?.failure?.startsWith(NOT_SIMULATED)) throw new Error(`${top}: ${mutant.line}: ${failed.failure}`);
        return failed && `${failed.route}/${failed.stimulus}`;
      };
      return { ...mutant, core: top, original, play };
    });
  });
}
