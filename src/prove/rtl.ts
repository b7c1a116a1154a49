// The proofs on the Verilog itself. Claims are put inside the module, and a SAT solver seeks a state that breaks one.
import { resetOf } from '../emit/ports.js';
import { render } from '../emit/templates.js';
import type { CertifiedWord, CoreCertificate, Term } from '../formats/certificate-file.js';
import type { CoreEntry } from '../formats/manifest-file.js';
import type { Hardware } from '../ladder/design.js';
import { span, sum } from '../math/integers.js';
import { RESULT, type Outcome, type Yosys } from '../synth/programs.js';

const SOLVER_SECONDS = 300;

type Group = 'handshake' | 'datapath';
export type RtlFailures = Partial<Record<Group, string>>;

export interface RtlSubject {
  /** The name and the bytes of the file that holds the core. */
  readonly file: readonly [string, Buffer];
  readonly core: CoreEntry;
  readonly certificate: CoreCertificate;
  readonly hardware: Hardware;
}

/** In the order of the template's bits. */
const handshakeFaults = (stages: number): string[] => [
  'a stalled output beat changes or is withdrawn',
  'm_axis_tvalid does not follow the beats in the last stage',
  'a beat is accepted without entering, enters without being accepted, or is refused though there is room',
  ...span(1, stages).map((stage) => `stage ${stage} loses a beat, doubles one, or holds one back`),
];

function handshakeView({ core, certificate: { stages }, hardware }: RtlSubject): object {
  const data = { name: 'tdata', width: sum(core.outputs.map(({ width }) => 8 * Math.ceil(width / 8))) };
  const shown = [data, ...(core.sidebands?.outputs ?? [])];
  const { backpressure, boundary, registeredReady = false, clockEnable = false } = hardware;
  return {
    ...{ stages, lastStage: stages - 1, claimsMsb: handshakeFaults(stages).length - 1 },
    ...{ shown, shownMsb: sum(shown.map(({ width }) => width)) - 1, reset: resetOf(hardware) },
    ...{ backpressure, clockEnable, hasFrames: boundary !== 'none', skid: backpressure && registeredReady },
  };
}

/** A word that may hold anything, or what a RAM gives, has no claim. The sums in `oneSign` add words of one sign. */
function wordViews({ words }: CoreCertificate, oneSign: ReadonlySet<string>): { name: string }[] {
  const widths = new Map(words.map(({ name, width }) => [name, width]));
  const built = (terms: readonly Term[]): object[] =>
    terms.filter(({ word }) => widths.get(word)).map((term) => ({ negative: false, shift: 0, ...term }));
  const ruleView = ({ rule, width }: CertifiedWord): object => {
    if (rule.is === 'sum') return { terms: built(rule.terms), plus: BigInt.asUintN(width, BigInt(rule.plus ?? 0)) };
    return rule.is === 'choice' ? { terms: built(rule.terms) } : { enable: false, ...rule };
  };
  return words
    .filter(({ rule, width }) => width > 0 && rule.is !== 'stored' && rule.is !== 'any')
    .map((word) => ({
      ...word,
      kind: word.rule.is,
      signs: oneSign.has(word.name) && 'terms' in word.rule && word.rule.terms.map((term) => term.word),
      msb: word.width - 1,
      ...ruleView(word),
    }));
}

const isProved = (outcome: Outcome): boolean =>
  'result' in outcome && outcome.result.includes('no model found: SUCCESS!');

/** The first claim of a group that the solver's counterexample breaks. */
function failureOf(outcome: Outcome, group: Group, faults: readonly string[]): string | undefined {
  if ('trouble' in outcome) return outcome.trouble;
  if (isProved(outcome)) return undefined;
  const bits = new RegExp(`^ +2 \\\\proof_${group}_holds .* ([01]+)$`, 'm').exec(outcome.result)?.[1];
  return faults[[...(bits ?? '')].reverse().indexOf('0')] ?? `the solver gave no answer in ${SOLVER_SECONDS} s`;
}

/** Every claim is about one clock edge, from any state at all, so it holds for ever and needs no induction. */
export async function proveRtl(yosys: Yosys, subject: RtlSubject, oneSign: ReadonlySet<string>): Promise<RtlFailures> {
  const [{ core, certificate }, [file, verilog]] = [subject, subject.file];
  const words = wordViews(certificate, oneSign);
  const claims = render('prove/claims.v', { ...handshakeView(subject), words, wordsMsb: words.length - 1 });
  const text = verilog.toString('latin1').replace(/^[ \t]*endmodule/m, (end) => `${claims}${end}`);
  const solve = (...groups: Group[]): Promise<Outcome> => {
    const goals = groups.map((group) => `-prove proof_${group} 1 -show proof_${group}_holds`).join(' ');
    return yosys(new Map([[file, Buffer.from(text, 'latin1')]]), [
      // What a RAM gives is left free.
      `hierarchy -top ${core.top}; proc; memory_collect; delete t:$mem*; setundef -undriven -anyseq`,
      // A net with two drivers, or a loop of logic, could leave the solver no state to try.
      'check -assert; async2sync; dffunmap; opt_expr -keepdc; opt_merge; opt_clean',
      `tee -q -o ${RESULT} sat -seq 2 -prove-skip 1 -timeout ${SOLVER_SECONDS} ${goals}`,
    ]);
  };
  if (isProved(await solve('handshake', 'datapath'))) return {};
  const wrongWords = words.map(({ name }) => `${name} is not what the certificate says`);
  return {
    handshake: failureOf(await solve('handshake'), 'handshake', handshakeFaults(certificate.stages)),
    datapath: failureOf(await solve('datapath'), 'datapath', wrongWords),
  };
}
