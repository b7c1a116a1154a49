// The simulator that needs no installed tool: the WebAssembly Yosys turns the Verilog into gates, which run here.
import { setImmediate } from 'node:timers/promises';
import type { Manifest } from '../formats/manifest-file.js';
import { seededRandom } from '../math/random.js';
import type { SourceFiles, Transcript } from './external.js';
import { GateCircuit } from './gates.js';
import { fieldsOf, portsOf, ROUTES } from './ports.js';
import type { Stimulus } from './stimulus.js';
import { packBeat, rigBits, stimulusId } from './vectors.js';

async function toGates(verilog: SourceFiles, top: string): Promise<{ aiger: string } | { trouble: string }> {
  const { runYosys, Exit } = await import('@yowasp/yosys');
  const script = [
    `read_verilog ${[...verilog.keys()].join(' ')}`,
    `prep -flatten -top ${top}`,
    'memory_map; techmap; dffunmap; setundef -zero -undriven; opt_expr; aigmap; opt_clean',
    'write_aiger -ascii -symbols gates.aag',
  ];
  let said = '';
  const listen = (bytes: Uint8Array | null): void => void (said += bytes ? Buffer.from(bytes).toString() : '');
  const options = { stdout: listen, stderr: listen, fetchProgress: (): void => undefined };
  try {
    const tree = await runYosys(['-q', '-p', script.join('; ')], Object.fromEntries(verilog), options);
    return { aiger: Buffer.from(tree?.['gates.aag'] as string).toString() };
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    return { trouble: `yosys failed:\n${said.trim().split('\n').slice(-8).join('\n')}` };
  }
}

function reset(rig: GateCircuit, route: number): void {
  for (const [port, value] of Object.entries({ route, rst: 1, in_valid: 0, out_ready: 0 })) rig.set(port, value);
  for (let clock = 0; clock < 2; clock++) {
    rig.settle();
    rig.clock();
  }
  rig.set('rst', 0);
}

/** Plays one stimulus by the same rules as the other benches, and returns the same line. */
function play(rig: GateCircuit, stimulus: Stimulus, manifest: Manifest): string {
  const { inputs, outputs, route, whole } = stimulus;
  const [{ input, output }, bits] = [portsOf(manifest, route), rigBits(manifest)];
  const [inputFields, outputFields] = [input, output].map(fieldsOf);
  const hex = (bus: bigint): string => bus.toString(16).padStart(bits / 4, '0');
  let [sent, received, idled, stalled, tail, waiting] = [0, 0, 0, 0, stimulus.tail, false];
  reset(rig, ROUTES.indexOf(route));
  for (let clock = 0; received < outputs.length || tail > 0; clock++) {
    const offering = sent < inputs.length && idled++ >= inputs[sent].pause;
    const data = packBeat(inputs[Math.min(sent, inputs.length - 1)].values, inputFields);
    const ready = received < outputs.length ? stalled >= outputs[received].pause : whole;
    rig.set('in_valid', offering);
    rig.set('in_data', offering ? data : BigInt.asUintN(bits, ~data));
    rig.set('out_ready', ready);
    rig.settle();

    const [valid, got] = [rig.get('out_valid') === 1n, rig.get('out_data')];
    const expected = packBeat(outputs[Math.min(received, outputs.length - 1)].values, outputFields);
    let fault: string | undefined;
    if (received === outputs.length) {
      if (valid && whole) fault = 'extra';
      tail--;
    } else if (valid && got !== expected) fault = 'mismatch';
    else if (waiting && !valid) fault = 'withdrawn';
    else if (clock >= stimulus.clocks) fault = 'late';
    else if (valid) [received, stalled] = ready ? [received + 1, 0] : [received, stalled + 1];
    if (fault)
      return `FAIL ${stimulusId(stimulus)} beat ${received} ${fault} got ${hex(got)} expected ${hex(expected)}`;

    waiting = valid && !ready;
    if (offering && rig.get('in_ready') === 1n) [sent, idled] = [sent + 1, 0];
    rig.clock();
  }
  return `PASS ${stimulusId(stimulus)} ${received}`;
}

export async function runBuiltin(
  verilog: SourceFiles,
  top: string,
  { manifest, stimuli }: { manifest: Manifest; stimuli: readonly Stimulus[] },
  signal?: AbortSignal,
): Promise<Transcript> {
  const gates = await toGates(verilog, top);
  if ('trouble' in gates) return { output: '', trouble: gates.trouble };
  const rig = new GateCircuit(gates.aiger, seededRandom(1));
  const lines: string[] = [];
  for (const stimulus of stimuli) {
    await setImmediate(undefined, { signal });
    lines.push(play(rig, stimulus, manifest));
  }
  return { output: lines.join('\n') };
}
