import { readFileSync } from 'node:fs';
import { type BlockOptions, minimalDepth, multiplierBlock, quickAdderCount } from '../src/adders/block/index.js';
import { seededRandom } from '../src/math/random.js';
import { section, type Cell } from './table.js';

/** A set of constants. The peers' figures come only with a reference file. */
interface BenchSet {
  readonly group: string;
  readonly constants: readonly number[];
  readonly bits?: number;
  readonly optimal?: number | null;
  readonly bestKnown?: number;
  readonly hcub?: number;
  readonly hcubBest10?: number;
  readonly rpag?: number | null;
  readonly minDepthAdders?: number;
}

interface Reference {
  readonly sets: readonly BenchSet[];
  readonly singleConstant?: { readonly oddBelowTwoTo: Record<string, { readonly totalAdders: number }> };
}

interface Run {
  readonly adders: number;
  readonly proved: boolean;
  readonly ms: number;
}

/** Bits, and the numbers of constants drawn at that length. */
const RANDOM_SHAPES: readonly [number, readonly number[]][] = [
  [12, [2, 5, 10, 20, 40, 100]],
  [16, [2, 5, 10, 20, 40, 100]],
  [19, [2, 5, 10]],
  [20, [2, 5, 10, 20]],
];
const SETS_PER_SHAPE = 5;

/** Markdown tables of adder counts and times. Without a reference file, only the seeded random sets run. */
export function benchMcm(referenceFile?: string): string {
  const reference: Reference = referenceFile ? JSON.parse(readFileSync(referenceFile, 'utf8')) : { sets: randomSets() };
  return [
    freeDepthSection(reference.sets),
    minimalDepthSection(reference.sets),
    singleConstantSection(reference),
    largeSetSection(),
    quickSection(),
  ].join('\n\n');
}

function freeDepthSection(sets: readonly BenchSet[]): string {
  const results = sets.map((set) => ({
    set,
    heuristic: run(set.constants, { effort: 'heuristic' }),
    exact: run(set.constants, {}),
  }));
  const rows = byGroup(results).map(([name, members]) => [
    name,
    members.length,
    total(members, ({ set }) => quickAdderCount(Int32Array.from(set.constants), set.constants.length)),
    total(members, ({ heuristic }) => heuristic.adders),
    total(members, ({ exact }) => exact.adders),
    members.filter(({ exact }) => exact.proved).length,
    total(members, ({ set }) => set.hcub),
    total(members, ({ set }) => set.hcubBest10),
    total(members, ({ set }) => set.bestKnown),
    times(members.map(({ heuristic }) => heuristic)),
    times(members.map(({ exact }) => exact)),
  ]);
  const ours = ['Sets', 'Count', 'Quick', 'Heuristic', 'Exact', 'Proved minimal'];
  const peers = ['Hcub', 'Hcub, best of 10', 'Best known'];
  const text = section('Adders at any depth', [...ours, ...peers, 'Heuristic ms', 'Exact ms'], rows);
  const gaps = results.flatMap(({ set, exact }) => (set.bestKnown ? [exact.adders - set.bestKnown] : []));
  if (gaps.length === 0) return `${text}\n\nCPU times are mean / longest.`;
  const solved = results.filter(({ set }) => set.optimal);
  const reached = solved.filter(({ set, exact }) => exact.adders === set.optimal);
  return (
    `${text}\n\nCPU times are mean / longest. Sets below the best known: ${gaps.filter((gap) => gap < 0).length}; ` +
    `above it: ${gaps.filter((gap) => gap > 0).length}. Published optima reached: ${reached.length} of ${solved.length}.`
  );
}

function minimalDepthSection(sets: readonly BenchSet[]): string {
  const compared = sets.some((set) => set.rpag) ? sets.filter((set) => set.rpag) : sets;
  const results = compared.map((set) => ({
    set,
    exact: run(set.constants, { maxDepth: minimalDepth(set.constants) }),
  }));
  const rows = byGroup(results).map(([name, members]) => [
    name,
    members.length,
    total(members, ({ exact }) => exact.adders),
    total(members, ({ set }) => set.rpag),
    total(members, ({ set }) => set.minDepthAdders),
    times(members.map(({ exact }) => exact)),
  ]);
  return section('Adders at minimal depth', ['Sets', 'Count', 'Exact', 'RPAG', 'Best known', 'Exact ms'], rows);
}

function singleConstantSection({ singleConstant }: Reference): string {
  const rows = [8, 12, 16, 19].map((bits) => {
    let adders = 0;
    for (let constant = 1; constant < 2 ** bits; constant += 2) adders += multiplierBlock([constant]).adders;
    return [`2^${bits}`, adders, singleConstant?.oddBelowTwoTo[bits]?.totalAdders ?? '–'];
  });
  return section('Single constants', ['All odd constants below', 'Adders', 'Published optimum'], rows);
}

function largeSetSection(): string {
  const shapes = [
    [32, 1],
    [32, 25],
    [48, 25],
    [16, 500],
    [32, 500],
    [48, 500],
  ];
  const rows = shapes.map(([bits, count]) => {
    const constants = randomConstants(bits, count, 0);
    const heuristic = run(constants, { effort: 'heuristic' });
    const exact = run(constants, {});
    return [`${count} of ${bits} bits`, heuristic.adders, exact.adders, heuristic.ms.toFixed(0), exact.ms.toFixed(0)];
  });
  return section('Wide and large random sets', ['Constants', 'Heuristic', 'Exact', 'Heuristic ms', 'Exact ms'], rows);
}

function quickSection(): string {
  const setCount = 200;
  const repeats = 50;
  const shapes = [
    [8, 4],
    [8, 14],
    [11, 8],
    [14, 4],
    [14, 14],
  ];
  const rows = shapes.map(([bits, count]) => {
    const sets = Array.from({ length: setCount }, (_, index) => Int32Array.from(randomConstants(bits, count, index)));
    const start = cpuMs();
    for (let repeat = 0; repeat < repeats; repeat++) for (const odds of sets) quickAdderCount(odds, count);
    return [`${count} of ${bits} bits`, ((1000 * (cpuMs() - start)) / (setCount * repeats)).toFixed(1)];
  });
  return section('The quick bound', ['Random constants', 'µs a call'], rows);
}

function randomSets(): BenchSet[] {
  return RANDOM_SHAPES.flatMap(([bits, counts]) =>
    counts.flatMap((count) =>
      Array.from({ length: SETS_PER_SHAPE }, (_, index) => ({
        group: 'random',
        bits,
        constants: randomConstants(bits, count, index),
      })),
    ),
  );
}

/** Distinct odd values above 1, from the top bits of the generator's output. */
function randomConstants(bits: number, count: number, index: number): number[] {
  const random = seededRandom(bits * 100_000 + count * 100 + index);
  const constants = new Set<number>();
  while (constants.size < count) {
    const fraction = bits <= 32 ? random() : random() + Math.floor(random() * 2 ** 16) / 2 ** 48;
    const constant = 2 * Math.floor(fraction * 2 ** (bits - 1)) + 1;
    if (constant > 1) constants.add(constant);
  }
  return [...constants];
}

/** CPU time, so that other load on the machine does not count. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function run(constants: readonly number[], options: BlockOptions): Run {
  const start = cpuMs();
  const { adders, lowerBound } = multiplierBlock(constants, options);
  return { adders, proved: adders === lowerBound, ms: cpuMs() - start };
}

function byGroup<T extends { set: BenchSet }>(results: readonly T[]): [string, readonly T[]][] {
  const nameOf = ({ set }: T): string => (set.group === 'random' ? `Random, ${set.bits} bits` : 'Published');
  const names = [...new Set(results.map(nameOf))];
  return [...names.map((name): [string, T[]] => [name, results.filter((r) => nameOf(r) === name)]), ['All', results]];
}

function total<T>(items: readonly T[], figure: (item: T) => number | null | undefined): Cell {
  const sum = items.reduce((soFar, item) => soFar + (figure(item) ?? NaN), 0);
  return Number.isNaN(sum) ? '–' : sum;
}

function times(runs: readonly Run[]): string {
  const each = runs.map(({ ms }) => ms);
  return `${(each.reduce((a, b) => a + b, 0) / each.length).toFixed(0)} / ${Math.max(...each).toFixed(0)}`;
}
