// Runs a netlist clock by clock in BigInt, to try far more ladders than an HDL simulator has time for.
import { inOrder, isClocked, laneBits, sidebandsOf } from '../../src/netlist/netlist.js';

const RUBBISH = -0x5555_5555n;

const fitted = ({ type, width }, value) => (type === 'signed' ? BigInt.asIntN : BigInt.asUintN)(width, value);

class Machine {
  constructor(core) {
    const order = inOrder(core);
    this.core = core;
    this.wires = order.filter((i) => !isClocked(core.words[i].operation));
    this.clocked = order.filter((i) => isClocked(core.words[i].operation));
    this.values = core.words.map((word) =>
      word.operation.reset || word.operation.kind === 'counter' ? 0n : fitted(word, RUBBISH),
    );
    this.rams = core.words.map(({ operation }) => Array(operation.depth ?? 0).fill(RUBBISH));
  }

  read = (operand) => (operand ? this.values[operand.word] << BigInt(operand.shift) : 0n);
  holds = (literal) => !literal || (this.values[literal.word] === 1n) !== literal.inverted;
  address = (parts) => parts.reduce((high, i) => high * 2 ** this.core.words[i].width + Number(this.values[i]), 0);

  wire({ operation, width }, ports) {
    const { read, holds } = this;
    switch (operation.kind) {
      case 'input':
        return ports[operation.port] >> BigInt(operation.lsb ?? 0);
      case 'add':
        return read(operation.left) + read(operation.right);
      case 'subtract':
        return read(operation.left) - read(operation.right);
      case 'addConstant':
        return read(operation.from) + operation.constant;
      case 'invert':
        return ~read(operation.from);
      case 'shiftRight':
        return read(operation.from) >> BigInt(operation.bits);
      case 'saturate': {
        const limit = 1n << BigInt(width - 1);
        return [-limit, read(operation.from), limit - 1n].sort((a, b) => Number(a - b))[1];
      }
      case 'select':
        return read((operation.cases.find(({ when }) => holds(when)) ?? { from: operation.otherwise }).from);
      case 'logic':
        return BigInt(operation.products.some((product) => product.every(holds)));
      case 'lookup':
        return BigInt(operation.table[this.values[operation.index]]);
      default:
        return read(operation.from);
    }
  }

  next(i) {
    const { operation } = this.core.words[i];
    if (operation.clear && this.holds(operation.clear)) return 0n;
    if (!this.holds(operation.enable)) return this.values[i];
    if (operation.kind === 'counter') return (this.values[i] + 1n) % BigInt(operation.modulus);
    if (operation.kind === 'register') return this.read(operation.from);
    const held = this.rams[i][this.address(operation.read)];
    this.rams[i][this.address(operation.write)] = this.read(operation.from);
    return held;
  }

  settle(ports) {
    for (const i of this.wires) this.values[i] = fitted(this.core.words[i], this.wire(this.core.words[i], ports));
  }

  clock(loads) {
    const loading = this.clocked.filter((i) => loads[this.core.words[i].stage]);
    loading
      .map((i) => this.next(i))
      .forEach((value, k) => (this.values[loading[k]] = fitted(this.core.words[loading[k]], value)));
  }

  /** The lanes, zero where they hold no sample, and then the sidebands. */
  output() {
    const { outputs, controls } = this.core;
    const isKept = ({ keep }) => keep === undefined || this.values[keep] === 1n;
    const keep = outputs
      .filter(isKept)
      .reduce((bits, lane) => bits + 2 ** ((lane.lsb + laneBits(lane)) / 8) - 2 ** (lane.lsb / 8), 0);
    return [
      ...outputs.map((lane) => (isKept(lane) ? this.values[lane.word] : 0n)),
      ...sidebandsOf(this.core, 'outputs').map(({ name }) =>
        name === 'tkeep' ? BigInt(keep) : this.values[controls[name]],
      ),
    ];
  }
}

function portsFor(core, beat, offered) {
  const tdata = core.inputs.reduce(
    (bus, lane, c) => bus | (BigInt.asUintN(lane.width, beat[c]) << BigInt(lane.lsb)),
    0n,
  );
  const sidebands = sidebandsOf(core, 'inputs').map(({ name }, k) => [name, beat[core.inputs.length + k]]);
  const ports = [['tdata', tdata], ...sidebands].map(([name, value]) => [name, offered ? value : ~value]);
  return { ...Object.fromEntries(ports), tvalid: BigInt(offered) };
}

/**
 * The output beats, and the least and greatest value of each word. A beat is its lanes and then its sidebands, and is
 * offered after its pause. Whatever has no reset starts as rubbish.
 */
export function interpret(core, beats, pauses = []) {
  const { words, controls, stages, latency } = core;
  const machine = new Machine(core);
  const reached = words.map(() => ({ min: 0n, max: 0n }));
  const results = [];
  const holds = (word, otherwise) => (word === undefined ? otherwise : machine.values[word] === 1n);
  let [loads, sent, idled] = [Array(stages + 1).fill(false), 0, 0];
  while (sent < beats.length || idled <= 2 * latency + 300) {
    const offered = sent < beats.length && idled >= (pauses[sent] ?? 0);
    machine.settle(portsFor(core, beats[Math.min(sent, beats.length - 1)], offered));
    loads[0] = holds(controls.enters, offered);
    for (const i of machine.wires.filter((i) => loads[words[i].stage])) {
      if (machine.values[i] < reached[i].min) reached[i].min = machine.values[i];
      if (machine.values[i] > reached[i].max) reached[i].max = machine.values[i];
    }
    if (loads[stages]) results.push(machine.output());
    [sent, idled] = offered && holds(controls.accepts, true) ? [sent + 1, 0] : [sent, idled + 1];
    const leaves = loads[stages - 1] && holds(controls.leaves, true);
    machine.clock(loads);
    loads = [false, ...loads.slice(0, stages - 1), leaves];
    if (sent === beats.length && idled > 1 && !loads.includes(true)) break;
  }
  return { results, reached };
}
