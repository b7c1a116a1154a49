// Ties for the cores of signals. A cell is a sample in the place of the input sample that it came from.
import type { Design } from '../../ladder/design.js';
import { isIdle, isRecursive, programOf, type Ladder, type Role, type Step } from '../../ladder/ladder.js';
import { bandPaths, blockLength, gridInTree, levelsOf, type SampleGrid } from '../../ladder/tree.js';
import { span, sum } from '../../math/integers.js';
import type { Random } from '../../math/random.js';
import { inputsNearTie, TIE_SIDES, TieBudget } from './construct.js';
import { fitTo, OUTSIDE, scaleDown, scaleUp, sitesOf } from './program.js';
import type { Assignment, CellProgram, RoundingRule, ProgramStage } from './program.js';

/** A longer frame would take too much memory, and gets no ties. */
const MAX_FRAME_PRODUCTS = 2 ** 23;

/** The samples of the frame that each channel of one node has. Work channels lie in further copies of the frame. */
class Node {
  readonly beats: number;

  constructor(
    private readonly grid: SampleGrid,
    private readonly lanes: number,
    private readonly length: number,
  ) {
    this.beats = length / (grid.stride * lanes);
  }

  cell(channel: number, n: number): number {
    const { grid, lanes, length } = this;
    if (n < 0 || n >= this.beats) return OUTSIDE;
    return Math.floor(channel / lanes) * length + grid.start + grid.stride * (lanes * n + (channel % lanes));
  }

  cells(channel: number): number[] {
    return span(0, this.beats - 1).map((n) => this.cell(channel, n));
  }
}

/** One step at all nodes of a level, which share its adders. `spare` is a channel that can hold its w. */
function stepStage(step: Step, nodes: readonly Node[], lanes: number, spare: number): ProgramStage {
  const { target, sign, feedback = [], guardBits = 0 } = step;
  const guard = BigInt(guardBits);
  const taps = step.reads.flatMap(({ source, first, taps }) =>
    taps.map((tap, k) => ({ channel: source, ahead: first + k, weight: BigInt(tap) << guard })),
  );
  const past = feedback.map((a, j) => ({ channel: spare, ahead: step.backward ? j + 1 : -j - 1, weight: BigInt(-a) }));
  const terms = [...taps, ...past].filter(({ weight }) => weight !== 0n);
  const hasW = guardBits > 0 || isRecursive(step);
  const weights = terms.map(({ weight }) => weight);
  const summing: RoundingRule = {
    weights,
    offset: BigInt(step.offset),
    shift: BigInt(step.shift),
    sign: hasW ? 0 : sign,
  };
  const adding: RoundingRule = { weights: [1n], offset: (1n << guard) >> 1n, shift: guard, sign };
  const assignments = nodes.flatMap((node) => {
    const times = span(0, node.beats - 1);
    return (step.backward ? times.reverse() : times).flatMap((n): Assignment[] => {
      const sources = terms.map(({ channel, ahead }) => node.cell(channel, n + ahead));
      if (!hasW) return [{ rule: summing, target: node.cell(target, n), sources }];
      return [
        { rule: summing, target: node.cell(spare, n), sources },
        { rule: adding, target: node.cell(target, n), sources: [node.cell(spare, n)] },
      ];
    });
  });
  return { assignments, inverse: target < lanes ? 'subtract' : undefined };
}

export const hasLoop = (design: Design): boolean =>
  levelsOf(design).some(({ ladder }) => ladder.steps.some(isRecursive));

const activeSteps = (ladder: Ladder, role: Role): Step[] => programOf(ladder, role).steps.filter((s) => !isIdle(s));

/** The first channel of a copy of the frame that no step uses. */
function spareChannel(ladder: Ladder, role: Role): number {
  const last = Math.max(0, ...activeSteps(ladder, role).map(({ target }) => target));
  return ladder.channels * (Math.floor(last / ladder.channels) + 1);
}

function programFor(design: Design, role: Role, inputWidths: readonly number[]): CellProgram {
  const { length } = inputWidths;
  const { narrowOutput, inputWidth, overflow } = design.hardware;
  const paths = bandPaths(design);
  const spare = spareChannel(design.ladder, role);
  const levels = levelsOf(design).map(({ ladder }, depth) => {
    const above = new Set(paths.filter((path) => path.length > depth).map((path) => path.slice(0, depth)));
    const nodes = [...above].map((path) => new Node(gridInTree(path), ladder.channels, length));
    const steps = activeSteps(ladder, role).map((step) => stepStage(step, nodes, ladder.channels, spare));
    const lanes = programOf(ladder, role).outlets.map((channel) => nodes.flatMap((node) => node.cells(channel)));
    const inlets = span(0, ladder.channels - 1).flatMap((channel) => nodes.flatMap((node) => node.cells(channel)));
    return { preShift: ladder.preShift, steps, inlets, lanes };
  });
  const common = {
    inputWidths,
    cellCount: length * (spare / design.ladder.channels + 1),
    outputs: levels[0].lanes.flat(),
  };
  if (role === 'synthesis') {
    const stages = levels
      .toReversed()
      .flatMap(({ preShift, steps, lanes }) => [...steps, ...lanes.flatMap((cells) => scaleDown(cells, preShift))]);
    const widening = scaleUp(levels[0].inlets, narrowOutput?.shift ?? 0);
    return { ...common, stages: [...widening, ...stages], fit: fitTo(inputWidth, overflow) };
  }
  const stages = levels.flatMap(({ preShift, steps, inlets }) => [...scaleUp(inlets, preShift), ...steps]);
  if (!narrowOutput) return { ...common, stages, fit: (value) => value };
  // Each lane of each level may have its own narrowing, for those of its samples that no deeper level takes.
  const offset = narrowOutput.rounding === 'floor' ? 0 : undefined;
  const narrowing = levels.flatMap(({ lanes }, depth) => {
    const taken = new Set(levels.at(depth + 1)?.inlets);
    const leaves = lanes.map((cells) => cells.filter((cell) => !taken.has(cell)));
    return leaves.flatMap((cells) => scaleDown(cells, narrowOutput.shift, offset));
  });
  return { ...common, stages: [...stages, ...narrowing], fit: fitTo(narrowOutput.width, 'saturate') };
}

/**
 * Whole blocks, enough for all that a sum in the middle depends on to lie clear of the ends. A loop depends on
 * all its past, so it gets samples of `silence` first; allpass sections, which see only their own frame, need none.
 */
function frameFor(design: Design, role: Role): { length: number; silence: number } {
  const reaches = levelsOf(design).map(({ ladder }, depth) => {
    const beats = activeSteps(ladder, role).map(({ reads, feedback = [] }) =>
      Math.max(feedback.length, ...reads.flatMap(({ first, taps }) => [-first, first + taps.length - 1])),
    );
    return ladder.channels ** (depth + 1) * (sum(beats) + 1);
  });
  const block = blockLength(design);
  const half = block * Math.ceil(sum(reaches) / block);
  const { maxLength } = design.hardware;
  if (maxLength !== undefined) return { length: Math.min(2 * half, maxLength - (maxLength % block)), silence: 0 };
  const silence = hasLoop(design) ? half : 0;
  return { length: silence + 2 * half, silence };
}

/**
 * For each rounding of a core, the widest first, two short signals that start with a block. For synthesis they are bands,
 * each sample in the place of the input that it came from. `widthAt` gives the bits that the core takes in each place.
 */
export function* signalTies(
  design: Design,
  role: Role,
  widthAt: (place: number) => number,
  random: Random,
): Generator<bigint[]> {
  const { length, silence } = frameFor(design, role);
  const steps = levelsOf(design).flatMap(({ ladder }) => activeSteps(ladder, role));
  const taps = sum(steps.flatMap(({ reads }) => reads.map(({ taps }) => taps.filter(Boolean).length)));
  if (length === 0 || (length * (taps + 1)) / design.ladder.channels > MAX_FRAME_PRODUCTS) return;
  const program = programFor(
    design,
    role,
    span(0, length - 1).map((place) => (place < silence ? 0 : widthAt(place))),
  );
  const shiftAt = ({ stage, index }: { stage: number; index: number }): number =>
    Number(program.stages[stage].assignments[index].rule.shift);
  const sites = sitesOf(program, ({ target }) => -Math.abs((target % length) - (silence + length) / 2));
  const budget = new TieBudget();
  for (const site of sites.sort((a, b) => shiftAt(b) - shiftAt(a))) {
    for (const side of TIE_SIDES) {
      const inputs = inputsNearTie(program, site, side, random, budget);
      if (inputs) yield inputs;
    }
  }
}
