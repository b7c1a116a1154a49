// What a vertex costs on the target and when its result is ready, from its own choices and those of its neighbours.
import { areaOf, drivenBits, isChain, type Logic } from '../target/logic.js';
import type { Target } from '../target/target.js';
import { AT_ONCE, type Arrival, type TimedOperand, type TimeModel } from '../target/timing.js';
import { isDirect, samplesOn, stagesOn, type Arc, type Figures, type Vertex } from './network.js';
import { treePrice } from './register-tree.js';

/** What may lie between two registers. */
export interface Budget {
  readonly times: TimeModel;
  /** For one operation alone, and for several in a row. */
  readonly single: number;
  readonly chained: number;
  /** When the input lanes are ready. */
  readonly inputs: Arrival;
}

/** In flip-flops: a stage has a valid flag and an enable, and of two equal cores the quicker is the better. */
const STAGE_PRICE = 3;

const TOLERANCE = 1e-9;

const CLOCKED = new Set<Vertex['kind']>(['hold', 'counter', 'blankingEnds', 'ramRead', 'ramWrite']);

const registersOn = (arc: Arc): number => stagesOn(arc) + samplesOn(arc) * arc.from.stride;

const isInverted = ({ choice }: Vertex): boolean => choice.isInverted && choice.shape.mayInvert;

/** Whether the reader needs the word inverted; undefined if its own LUTs can take it either way. */
function demandOn(arc: Arc): boolean | undefined {
  const { choice, operands } = arc.to;
  const { logic, left, subtracts } = choice.shape;
  if (!isChain(logic)) return arc.span > arc.lead ? false : undefined;
  return isInverted(arc.to) !== (subtracts && operands[left] !== arc);
}

/** Synthesis makes one adder of three inputs from two in a row, if the second takes the first one's word as it is. */
function isFused(arc: Arc, operand: number): boolean {
  const { shape } = arc.to.choice;
  const source = arc.from.choice.shape;
  const isAsItIs = isInverted(arc.from) === (operand === shape.left && isInverted(arc.to));
  return isChain(source.logic) && source.width === shape.width && shape.shifts[operand] === 0 && isAsItIs;
}

/** A register takes the polarity that its readers want. If they differ, it keeps the word as it is. */
function needsInverter(arc: Arc): boolean {
  const demand = demandOn(arc);
  const { figures, readers } = arc.from;
  if (demand === undefined) return false;
  if (figures.polarity !== undefined && isDirect(arc)) return demand !== figures.polarity;
  if (!demand || readers.length === 1) return false;
  const registers = registersOn(arc);
  for (const other of readers) if (registersOn(other) === registers && demandOn(other) === false) return true;
  return false;
}

function polarityOf(vertex: Vertex, logic: Logic, passed: Arc | undefined): boolean | undefined {
  if (isChain(logic)) return isInverted(vertex);
  if (logic.kind === 'wire' && passed) return passed.from.figures.polarity;
  return vertex.kind === 'input' || vertex.kind === 'ramRead' || logic.kind === 'saturation' ? false : undefined;
}

export class Pricer {
  private readonly prices = new Map<number, number>();

  constructor(
    readonly target: Target,
    private readonly budget: Budget,
    private readonly isStream: boolean,
  ) {}

  /** A bit for each operand that needs an inverter. */
  invertersOf({ operands, choice }: Vertex): number {
    if (!this.target.needsInvertedSubtrahend || !isChain(choice.shape.logic)) return 0;
    let bits = 0;
    for (let i = 0; i < operands.length; i++) if (needsInverter(operands[i])) bits |= 1 << i;
    return bits;
  }

  figuresOf(vertex: Vertex): Figures {
    const { area, flipFlopPrice, packsFlipFlops } = this.target;
    const { operands, readers, kind } = vertex;
    const { shape } = vertex.choice;
    const isLoaded = readers.length > 0 && !readers.some(isDirect);
    const logic = isLoaded ? shape.loaded : shape.logic;
    const inverters = this.invertersOf(vertex);

    let cost =
      kind === 'port' ? STAGE_PRICE * flipFlopPrice * vertex.stage : areaOf(area, logic) + this.registersPrice(vertex);
    let critical: Arc | undefined;
    let passed: Arc | undefined;
    const timed: TimedOperand[] = [];
    for (let i = 0; i < operands.length; i++) {
      const arc = operands[i];
      const isBehindInverter = i < 2 && (inverters >> i) % 2 === 1;
      if (isBehindInverter) cost += area.inverterBit * arc.from.choice.shape.bits;
      let arrival = AT_ONCE;
      if (isDirect(arc)) {
        arrival = arc.from.figures.arrival;
        if (arrival.last > (critical?.from.figures.arrival.last ?? 0)) critical = arc;
        if (!arc.isFlag) passed = arc;
        if (isChain(logic) && arc.from.readers.length === 1 && isFused(arc, i)) cost += area.fusedBit * shape.width;
      }
      timed.push({ arrival, shift: shape.shifts[i] ?? 0, isFlag: arc.isFlag, isBehindInverter });
    }

    const passing = passed?.from.readers.length === 1 ? passed.from.figures.packable : 0;
    const packable = Math.min(shape.bits, drivenBits(logic) ?? passing);
    if (packsFlipFlops && isLoaded) cost -= packable * flipFlopPrice;

    const arrival = this.arrivalOf(vertex, logic, timed);
    const limit = this.limitOf(logic, critical);
    const end = CLOCKED.has(kind) ? this.setUpOf(shape.bits, timed) : arrival.last;
    const lateness = end > limit + TOLERANCE ? 1 - limit / end : 0;
    return { cost, arrival, lateness, critical, polarity: polarityOf(vertex, logic, passed), packable, inverters };
  }

  /** A carry chain must lie in one column, so the wire to it is the least certain. */
  private limitOf(logic: Logic, critical: Arc | undefined): number {
    const { single, chained } = this.budget;
    if (!critical || drivenBits(logic) === undefined) return single;
    return isChain(logic) ? chained : (single + chained) / 2;
  }

  private arrivalOf({ kind }: Vertex, logic: Logic, timed: readonly TimedOperand[]): Arrival {
    const { times, inputs } = this.budget;
    if (kind === 'input') return inputs;
    if (CLOCKED.has(kind)) return kind === 'ramRead' ? times.ramRead : AT_ONCE;
    return times.after(logic, timed);
  }

  /** When all that a register of so many bits needs has reached it. */
  private setUpOf(bits: number, timed: readonly TimedOperand[]): number {
    const enable = this.budget.times.toEnable(Math.max(1, bits));
    return timed.reduce((latest, { arrival, isFlag }) => Math.max(latest, arrival.last + (isFlag ? enable : 0)), 0);
  }

  /** The same readings come again and again, so their prices are kept by a hash. */
  private registersPrice({ readers, choice, stride, isReplicated, isFlag }: Vertex): number {
    if (readers.length === 0) return 0;
    // To build control again costs about as much as to carry one bit.
    const bits = isReplicated ? 1 : choice.shape.bits;
    const hasZeroPast = this.isStream || isFlag;
    let key = 2 * bits + Number(hasZeroPast);
    for (const arc of readers) {
      const mixed = Math.imul(1 + stagesOn(arc) + Math.imul(samplesOn(arc) * stride, 0x10001), 0x9e3779b1);
      key = (key + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) & 0x3fffffff;
    }
    let price = this.prices.get(key);
    if (price === undefined) {
      const readings = readers.map((arc) => ({ stages: stagesOn(arc), age: samplesOn(arc) * stride }));
      price = treePrice(
        this.target,
        bits,
        hasZeroPast,
        readings.filter(({ stages }) => stages < UNPLACED / 2 && stages >= 0),
      );
      this.prices.set(key, price);
    }
    return price;
  }
}

/** The stage of a vertex that has none yet. It is later than any other, so it binds no operand. */
export const UNPLACED = 2 ** 20;
