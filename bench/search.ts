// The search on the papers' specs and on random ones.
import { below, seededRandom } from '../src/math/random.js';
import { plainRounding, publishedWithSharing } from './baselines.js';
import { FAMILY_CASES, TWO_STEP_CASES } from './cases.js';
import { measureDesign } from './measure.js';
import { inTurn, section } from './table.js';

const OTHER_SEEDS = [2, 3, 4, 5];
const RANDOM_SPECS = 8;
/** With `--jobs 1` alone, Node's compiler and collector would still use the other cores. */
const ON_ONE_CORE = ['taskset', '-c', '0'];

export const LONG_CASES = TWO_STEP_CASES.filter(({ name }) => ['Mao 5.2', 'Liu 4.1', 'Chan 2'].includes(name));

export async function benchCases(): Promise<string> {
  const rows = await inTurn(TWO_STEP_CASES, async ({ name, source, published, spec }) => {
    const { design, adders, seconds, megabytes } = await measureDesign(spec);
    const others = [published, publishedWithSharing(source), plainRounding(design)].map((count) => count ?? '–');
    return [name, ...others, adders, seconds.toFixed(0), megabytes];
  });
  const header = ['Case', 'Published', 'Published taps, shared', 'Plain rounding', 'liftgen', 'Seconds', 'Peak MB'];
  return section('FIR specs', header, rows);
}

export async function benchFamilies(): Promise<string> {
  const rows = await inTurn(FAMILY_CASES, async ({ name, published, spec }) => {
    const { design, adders, seconds, megabytes } = await measureDesign(spec);
    const recursive = design.steps.some((step) => 'feedback' in step && step.feedback) ? ', recursive' : '';
    return [name, published ?? '–', adders, `${design.search?.family}${recursive}`, seconds.toFixed(0), megabytes];
  });
  const header = ['Case', 'Published', 'liftgen', 'Family chosen', 'Seconds', 'Peak MB'];
  return section('Recursive and multi-step specs', header, rows);
}

export async function benchSeeds(): Promise<string> {
  const rows = await inTurn(TWO_STEP_CASES, async ({ name, spec }) => {
    const flags = [[], ...OTHER_SEEDS.map((seed) => ['--seed', String(seed)]), ['--effort', 'quick']];
    const runs = await inTurn(flags, (given) => measureDesign(spec, given));
    return [name, ...runs.map(({ adders }) => adders)];
  });
  return section('Seeds and effort', ['Case', ...[1, ...OTHER_SEEDS].map((seed) => `Seed ${seed}`), 'Quick'], rows);
}

export async function benchCores(): Promise<string> {
  const rows = await inTurn(LONG_CASES, async ({ name, spec }) => {
    const one = await measureDesign(spec, [], ON_ONE_CORE);
    const all = await measureDesign(spec);
    const same = JSON.stringify(one.design) === JSON.stringify(all.design) ? 'yes' : 'NO';
    return [name, one.seconds.toFixed(1), all.seconds.toFixed(1), (one.seconds / all.seconds).toFixed(2), same];
  });
  return section('Threads', ['Case', 'Seconds, one core', 'Seconds, all cores', 'Ratio', 'Same design'], rows);
}

interface RandomResponse {
  readonly passbandEdge: number;
  readonly stopbandDb: number;
  readonly zeros: number;
  readonly phase?: 'linear';
  readonly maxDelay?: number;
}

/** Half of them linear-phase; the others with about three quarters of the delay that linear phase would take. */
function randomSpec(index: number): { response: RandomResponse } {
  const random = seededRandom(7000 + index);
  const passbandEdge = (28 + below(random, 15)) / 100;
  const stopbandDb = 30 + below(random, 26);
  const zeros = below(random, 3);
  const linearTaps = (stopbandDb - 8) / (2 * 2.285 * Math.PI * (1 - 2 * passbandEdge)) + 1;
  const delay = index % 2 === 0 ? { phase: 'linear' as const } : { maxDelay: 2 * Math.round(1.1 * linearTaps) + 1 };
  return { response: { passbandEdge, stopbandDb, zeros, ...delay } };
}

export async function benchRandom(): Promise<string> {
  const rows = await inTurn([...Array(RANDOM_SPECS).keys()].map(randomSpec), async (spec) => {
    const { design, adders, seconds } = await measureDesign({ ...spec, structure: { family: 'two-step' } });
    const { passbandEdge, stopbandDb, zeros, maxDelay } = spec.response;
    const name = `${passbandEdge}, ${stopbandDb} dB, ${zeros} zeros, ${maxDelay ? `delay ${maxDelay}` : 'linear phase'}`;
    return [name, plainRounding(design) ?? '–', adders, seconds.toFixed(0)];
  });
  return section('Random specs', ['Edge, attenuation, zeros, delay', 'Plain rounding', 'liftgen', 'Seconds'], rows);
}
