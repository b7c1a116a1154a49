// The simulator that needs no installed tool: the WebAssembly Yosys turns the Verilog into gates, which run here.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { shippedFile } from '../emit/templates.js';
import { seededRandom } from '../math/random.js';
import { runProgram, timedOut } from '../tools/run.js';
import { builtinYosys } from '../tools/yosys.js';
import { restore, sourcesKey, store } from './cache.js';
import { GateCircuit } from './gates.js';
import { ROUTES } from './ports.js';
import { resetBits } from './resets.js';
import { someOf, WAVEFORM, type Driver, type Session } from './session.js';
import { WaveRecorder } from './vcd.js';
import { stimulusId, type Vectors } from './vectors.js';

const GATES = 'gates.aag';
const PORTS = ['rst', 'route', 'in_data', 'in_valid', 'in_ready', 'out_data', 'out_valid', 'out_ready', 'enabled'];
/** Clocks between two looks at the time and at Ctrl-C. */
const STINT = 1024;

/** Returns what went wrong. */
async function makeGates(session: Session): Promise<string | undefined> {
  const verilog = new Map([...session.rtl, ...someOf(session.benches, /_rig\.v$/)]);
  const script = [
    `read_verilog ${[...verilog.keys()].join(' ')}`,
    `prep -flatten -top ${session.name}_rig`,
    // As gates, a line buffer would take minutes and gigabytes.
    'expose -evert t:$mem_v2 r:WR_PORTS=1 %i r:OFFSET=0 %i',
    'memory_map; async2sync; techmap; dffunmap; setundef -zero -undriven; opt_expr; aigmap; opt_clean',
    `write_aiger -ascii -symbols ${GATES}`,
  ].join('; ');
  // package.json pins the version of Yosys.
  const key = sourcesKey(verilog, script, shippedFile('package.json'));
  const path = join(session.cwd, GATES);
  if (restore(key, path)) return undefined;
  const { trouble } = await runProgram(builtinYosys(script, GATES, verilog.keys()), session);
  if (!trouble) store(key, path);
  return trouble?.replace(/^\S+/, 'yosys');
}

/** The beats of one side; then the last one again, for ever. */
function* beatsOf(vectors: Vectors, side: 'inputs' | 'outputs'): Generator<{ pause: number; data: bigint }, never> {
  let beat = { pause: 0, data: 0n };
  for (const piece of vectors.lines(side)) {
    for (const [, pause, hex] of piece.toString().matchAll(/(\d+) (\w+)\n/g))
      yield (beat = { pause: Number(pause), data: BigInt(`0x${hex}`) });
  }
  for (;;) yield beat;
}

/** Plays one stimulus by the same rules as the other benches, and returns the same line. It yields now and then. */
function* play(rig: GateCircuit, vectors: Vectors, watch: (received: number) => void): Generator<void, string> {
  const { inputs, outputs, route, whole } = vectors;
  const bits = rig.width('in_data');
  const source = beatsOf(vectors, 'inputs');
  const sink = beatsOf(vectors, 'outputs');
  const hex = (bus: bigint): string => bus.toString(16).padStart(bits / 4, '0');
  let input = source.next().value;
  let output = sink.next().value;
  let sent = 0;
  let received = 0;
  let idled = 0;
  let stalled = 0;
  let tail = vectors.tail;
  let waiting = false;
  let due = vectors.due;
  const levels = resetBits(vectors.highInReset);
  const resetting = {
    route: ROUTES.indexOf(route),
    rst: 1,
    out_ready: levels & 1,
    in_valid: (levels >> 1) & 1,
    reset_ce: levels >> 2,
  };
  for (const [port, value] of Object.entries(resetting)) rig.set(port, value);
  for (let clock = 0; clock < 2; clock++) {
    rig.settle();
    watch(0);
    rig.clock();
  }
  rig.set('rst', 0);
  for (let clock = 0; received < outputs || tail > 0; clock++) {
    if (clock % STINT === 0) yield;
    const offering = sent < inputs && idled++ >= input.pause;
    const ready = received < outputs ? stalled >= output.pause : whole;
    rig.set('in_valid', offering);
    rig.set('in_data', offering ? input.data : BigInt.asUintN(bits, ~input.data));
    rig.set('out_ready', ready);
    rig.settle();
    for (; rig.get('enabled') === 0n; rig.settle()) {
      watch(received);
      rig.clock();
    }
    watch(received);

    const valid = rig.get('out_valid') === 1n;
    const got = rig.get('out_data');
    if (valid && due && clock !== due) return `FAIL ${stimulusId(vectors)} beat 0 latency got ${clock} expected ${due}`;
    if (valid) due = undefined;
    let fault: string | undefined;
    if (received === outputs) {
      if (valid && whole) fault = 'extra';
      tail--;
    } else if (valid && got !== output.data) fault = 'mismatch';
    else if (waiting && !valid) fault = 'withdrawn';
    else if (clock >= vectors.clocks) fault = 'late';
    else if (valid && ready) [received, stalled, output] = [received + 1, 0, sink.next().value];
    else if (valid) stalled++;
    if (fault)
      return `FAIL ${stimulusId(vectors)} beat ${received} ${fault} got ${hex(got)} expected ${hex(output.data)}`;

    waiting = valid && !ready;
    if (offering && rig.get('in_ready') === 1n) [sent, idled, input] = [sent + 1, 0, source.next().value];
    rig.clock();
  }
  return `PASS ${stimulusId(vectors)} ${received}`;
}

export const runBuiltin: Driver = async (session) => {
  const { name, cwd, vectors, waveFrom, timeout, signal } = session;
  const trouble = await makeGates(session);
  if (trouble) return { output: '', trouble };
  const rig = new GateCircuit(readFileSync(join(cwd, GATES), 'utf8'), seededRandom(1));
  const wave = new WaveRecorder(`${name}_rig`, [['clk', 1], ...PORTS.map((port) => [port, rig.width(port)] as const)]);
  const lines = new Array<string>();
  const deadline = performance.now() + 1000 * timeout;
  for (const stimulus of vectors) {
    const playing = play(rig, stimulus, (received) => {
      if (waveFrom === undefined || stimulus !== vectors.at(-1) || received < waveFrom) return;
      for (const clock of [1n, 0n]) wave.record([clock, ...PORTS.map((port) => rig.get(port))]);
    });
    let turn = playing.next();
    for (; !turn.done; turn = playing.next()) {
      await setImmediate(undefined, { signal });
      if (performance.now() > deadline)
        return { output: lines.join('\n'), trouble: timedOut('the built-in simulator', timeout) };
    }
    lines.push(turn.value);
  }
  if (waveFrom !== undefined) writeFileSync(join(cwd, WAVEFORM), wave.text());
  return { output: [...lines, 'DONE'].join('\n') };
};
