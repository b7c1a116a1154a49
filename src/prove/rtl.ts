// The proofs on the Verilog itself. Claims are put inside the module, and a SAT solver seeks a state that breaks one.
import { resetOf } from '../interface/ports.js';
import { render } from '../emit/templates.js';
import type { CertifiedWord, CoreCertificate, CertifiedTerm } from '../formats/certificate-file.js';
import type { CoreEntry } from '../formats/manifest-file.js';
import type { Hardware } from '../ladder/hardware.js';
import { span, sum } from '../math/integers.js';
import { RESULT, type Yosys } from '../tools/yosys.js';

const SOLVER_SECONDS = 300;

/** The solver takes far longer over many claims at once than over a few at a time. */
const CLAIMS_A_GOAL = 24;

/** Claims that are proved together: the bits of proof_<name>_holds, and what it means if each is false. */
interface Goal {
  readonly name: string;
  readonly clocks: number;
  readonly faults: readonly string[];
}

export type RtlFailures = Partial<Record<'handshake' | 'datapath', string>>;

export interface RtlUnderProof {
  /** The name and the bytes of the file that holds the core. */
  readonly file: readonly [string, Buffer];
  readonly core: CoreEntry;
  readonly certificate: CoreCertificate;
  readonly hardware: Hardware;
  /** An image core accepts the rest of a broken frame only to drop it. */
  readonly dropsBeats?: boolean;
}

/** In the order of the template's bits. */
const handshakeFaults = (stages: number): string[] => [
  'a stalled output beat changes or is withdrawn',
  'm_axis_tvalid does not follow the beats in the last stage',
  'a beat is accepted without entering, enters without being accepted, or is refused though there is room',
  ...span(1, stages).map((stage) => `stage ${stage} loses a beat, doubles one, or holds one back`),
];

function handshakeView({ core, certificate: { stages }, hardware, dropsBeats = false }: RtlUnderProof): object {
  const laneBits = core.outputs.map(({ width, headroomBits = 0 }) => 8 * Math.ceil((width + headroomBits) / 8));
  const data = { name: 'tdata', width: sum(laneBits) };
  const shown = [data, ...(core.sidebands?.outputs ?? [])];
  const { backpressure, boundary, registeredReady = false, clockEnable = false } = hardware;
  return {
    stages,
    lastStage: stages - 1,
    claimsMsb: handshakeFaults(stages).length - 1,
    shown,
    shownMsb: sum(shown.map(({ width }) => width)) - 1,
    reset: resetOf(hardware),
    backpressure,
    clockEnable,
    dropsBeats,
    hasFrames: boundary !== 'none',
    skid: backpressure && registeredReady,
  };
}

/** An element of an array has its index in its name. */
const identifierOf = ({ name }: { name: string }): string => name.replace(/\[(\d+)\]/, '_at$1');

/** A word that may hold anything, or what a RAM gives, has no claim. The sums in `oneSign` add words of one sign. */
function wordViews({ words }: CoreCertificate, oneSign: ReadonlySet<string>): { name: string; kind: string }[] {
  const byName = new Map(words.map((word) => [word.name, word]));
  /** The Verilog for a word's value. */
  const valueOf = (name: string): string => `$signed(${byName.get(name)?.inverted ? '~' : ''}${name})`;
  const built = (terms: readonly CertifiedTerm[]): object[] =>
    terms
      .filter(({ word }) => byName.get(word)?.width)
      .map(({ word, shift = 0, negative = false }) => ({ value: valueOf(word), shift, negative }));
  const ruleView = ({ rule, width }: CertifiedWord): object => {
    const bitsOf = (value = '0'): bigint => BigInt.asUintN(width, BigInt(value));
    if (rule.is === 'sum') return { terms: built(rule.terms), plus: bitsOf(rule.plus) };
    if (rule.is === 'register')
      return { enable: false, freeRunning: false, ...rule, from: valueOf(rule.word), resetTo: bitsOf(rule.resetTo) };
    if (rule.is === 'floor') return { from: valueOf(rule.word), bits: rule.bits };
    if (rule.is !== 'choice') return {};
    // Told only that a wide multiplexer gives one of its inputs, the solver can search for minutes.
    const left = [...rule.terms];
    const next = (): object | false => built(left.splice(0, 1)).at(0) ?? false;
    const cases = rule.cases.map(({ name, inverted, isZero }) => ({ name, inverted, from: !isZero && next() }));
    return { cases, otherwise: next() };
  };
  return words
    .filter(({ rule, width }) => width > 0 && rule.is !== 'stored' && rule.is !== 'any')
    .map((word) => ({
      ...word,
      id: identifierOf(word),
      kind: word.rule.is,
      value: valueOf(word.name),
      signs: oneSign.has(word.name) && 'terms' in word.rule && word.rule.terms.map((term) => valueOf(term.word)),
      msb: word.width - 1,
      ...ruleView(word),
    }));
}

function wordGoals(kind: string, clocks: number, words: readonly { name: string }[]): Goal[] {
  return span(0, Math.ceil(words.length / CLAIMS_A_GOAL) - 1).map((i) => {
    const names = words.slice(i * CLAIMS_A_GOAL, (i + 1) * CLAIMS_A_GOAL).map(({ name }) => name);
    const faults = names.map((name) => `${name} is not what the certificate says`);
    return {
      name: `${kind}${i}`,
      clocks,
      faults,
      msb: names.length - 1,
      highestFirst: names.map((name) => identifierOf({ name })).reverse(),
    };
  });
}

/** The solver is given only the logic that reaches the claims within their clocks. All else is free, as any state is. */
function commandOf({ name, clocks }: Goal): string {
  const cone = Array<string>(clocks).fill('%ci*:-$dff').join(' %ci2 ');
  const limits = `-seq ${clocks} -prove-skip ${clocks - 1} -timeout ${SOLVER_SECONDS}`;
  return `sat ${limits} -prove proof_${name} 1 -show proof_${name}_holds w:proof_${name} w:proof_${name}_holds %u ${cone}`;
}

/** The first claim that the solver's counterexample breaks. */
function failureOf({ name, clocks, faults }: Goal, log: string): string | undefined {
  if (log.includes('no model found: SUCCESS!')) return undefined;
  const bits = new RegExp(`^ +${clocks} \\\\proof_${name}_holds .* ([01]+)$`, 'm').exec(log)?.[1];
  return faults[[...(bits ?? '')].reverse().indexOf('0')] ?? `the solver gave no answer in ${SOLVER_SECONDS} s`;
}

/** Every claim is about at most one clock edge, from any state at all, so it holds for ever and needs no induction. */
export async function proveRtl(yosys: Yosys, rtl: RtlUnderProof, oneSign: ReadonlySet<string>): Promise<RtlFailures> {
  const { core, certificate } = rtl;
  const [file, verilog] = rtl.file;
  const words = wordViews(certificate, oneSign);
  const [registers, wires] = [true, false].map((clocked) =>
    words.filter(({ kind }) => (kind === 'register') === clocked),
  );
  const groups = [...wordGoals('wires', 1, wires), ...wordGoals('registers', 2, registers)];
  const goals = [{ name: 'handshake', clocks: 2, faults: handshakeFaults(certificate.stages) }, ...groups];
  const claims = render('prove/claims.v', { ...handshakeView(rtl), registers, wires, groups });
  const text = verilog.toString('latin1').replace(/^[ \t]*endmodule/m, (end) => `${claims}${end}`);
  const files = new Map<string, string | Buffer>([
    [file, Buffer.from(text, 'latin1')],
    ['goals.ys', goals.map(commandOf).join('\n')],
  ]);
  const outcome = await yosys(files, [
    // What a RAM gives is left free.
    `hierarchy -top ${core.top}; proc; memory_collect; delete t:$mem*; setundef -undriven -anyseq`,
    // A net with two drivers, or a loop of logic, could leave the solver no state to try.
    'check -assert',
    'opt_clean; opt_merge -share_all; opt_clean; opt_expr; async2sync; dffunmap; opt_clean',
    `tee -q -o ${RESULT} script goals.ys`,
  ]);
  if ('trouble' in outcome) return { handshake: outcome.trouble, datapath: outcome.trouble };
  const logs = outcome.result.split('Executing SAT pass').slice(1);
  const [handshake, ...datapath] = goals.map((goal, i) => failureOf(goal, logs[i]));
  return { handshake, datapath: datapath.find(Boolean) };
}
