// Plays beats through a core's ports, on a machine that runs its netlist.
import { laneBits, type Lane } from '../interface/core.js';
import { portName } from '../interface/ports.js';
import { Machine } from './machine.js';
import { wordNamed, type Netlist, type WordId } from './netlist.js';

/** Its lanes, and then its sidebands. */
export type PortValues = readonly bigint[];

export interface Playing {
  /** Idle clocks before each beat. */
  readonly pauses?: readonly number[];
  /** Whether the receiver refuses a beat in this clock. */
  readonly stalls?: (clock: number) => boolean;
  /** Data words start at zero and never wrap, so they hold the values that they stand for, of any size. */
  readonly unbounded?: boolean;
  /** Sees the words in each clock, and for each stage the number of the beat that leaves it, or -1. */
  readonly watch?: (values: readonly bigint[], beats: readonly number[]) => void;
}

/** Idle clocks after which a core that takes no more beats is given up. */
const MAX_EXTRA_WAIT = 300;

const zeroOf = ({ width, unsigned }: Lane): bigint => (unsigned ? 1n << BigInt(width - 1) : 0n);

class StreamDriver {
  readonly machine: Machine;
  private readonly ports = new Map<string, WordId>();
  /** An unbounded sample fits no port, so it goes straight to its lane's word. */
  private readonly lanes: readonly WordId[];

  constructor(
    private readonly core: Netlist,
    unbounded: boolean,
  ) {
    core.words.forEach(({ name, direction }, word) => direction && this.ports.set(name, word));
    this.lanes = unbounded ? core.inputs.map(({ name }) => wordNamed(core, name)) : [];
    this.machine = new Machine(core, unbounded, this.lanes);
    this.set('ce', 1n);
  }

  /** A port that the core lacks reads as high. */
  get(port: string): bigint {
    const word = this.ports.get(port);
    return word === undefined ? 1n : this.machine.values[word];
  }

  set(port: string, value: bigint): void {
    const word = this.ports.get(port);
    if (word !== undefined) this.machine.values[word] = BigInt.asUintN(this.core.words[word].width, value);
  }

  /** While no beat is offered, the ports carry something else. */
  offer(beat: PortValues, isValid: boolean): void {
    const { inputs, sidebands } = this.core;
    const values = isValid ? beat : beat.map((value) => ~value);
    const fields = inputs.map(
      (lane, c) => BigInt.asUintN(laneBits(lane), values[c] + zeroOf(lane)) << BigInt(lane.lsb),
    );
    this.set('s_axis_tvalid', BigInt(isValid));
    this.set(
      's_axis_tdata',
      fields.reduce((bus, field) => bus | field),
    );
    sidebands.inputs.forEach(({ name }, i) => this.set(portName('inputs', name), values[inputs.length + i]));
    this.lanes.forEach((word, c) => (this.machine.values[word] = values[c]));
  }

  /** The lanes are zero where they hold no sample. */
  output(): PortValues {
    const { outputs, sidebands } = this.core;
    const lanes = outputs.map((lane) => {
      const isKept = lane.keep === undefined || (this.get('m_axis_tkeep') >> BigInt(lane.lsb / 8)) % 2n === 1n;
      const field = this.get('m_axis_tdata') >> BigInt(lane.lsb);
      return isKept ? BigInt.asIntN(laneBits(lane), field - zeroOf(lane)) : 0n;
    });
    return [...lanes, ...sidebands.outputs.map(({ name }) => this.get(portName('outputs', name)))];
  }
}

/** The output beats for these input beats, from reset. */
export function interpret(core: Netlist, beats: readonly PortValues[], playing: Playing = {}): PortValues[] {
  const { pauses = [], stalls, unbounded = false, watch } = playing;
  const { stages, latency } = core;
  const driver = new StreamDriver(core, unbounded);
  const { machine } = driver;
  const [load, valid] = ['load', 'valid'].map((name) => wordNamed(core, name));
  const results: PortValues[] = [];
  const passed = Array<number>(stages).fill(0);
  let sent = 0;
  let idled = 0;
  for (let clock = 0; sent < beats.length || idled <= 2 * latency + MAX_EXTRA_WAIT; clock++) {
    const isOffered = sent < beats.length && idled >= (pauses[sent] ?? 0);
    const isReady = !stalls?.(clock);
    driver.offer(beats[Math.min(sent, beats.length - 1)], isOffered);
    driver.set('m_axis_tready', BigInt(isReady));
    machine.settle();
    const hasOutput = driver.get('m_axis_tvalid') === 1n;
    if (watch) {
      const loads = machine.values[load].toString(2).padStart(stages, '0');
      const last = hasOutput ? passed[stages - 1] - 1 : -1;
      watch(machine.values, [
        ...passed.map((_, stage) => (loads[stages - 1 - stage] === '1' ? passed[stage]++ : -1)),
        last,
      ]);
    }
    if (hasOutput && isReady) results.push(driver.output());
    const isTaken = isOffered && driver.get('s_axis_tready') === 1n;
    sent += Number(isTaken);
    idled = isTaken ? 0 : idled + Number(isReady);
    const isEmpty = !hasOutput && machine.values[load] === 0n && machine.values[valid] === 0n;
    if (sent === beats.length && idled > 1 && isEmpty) break;
    machine.clock();
  }
  return results;
}
