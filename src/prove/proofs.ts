import type { CoreCertificate } from '../formats/certificate-file.js';
import type { Design } from '../ladder/design.js';
import type { Role } from '../ladder/ladder.js';
import type { Yosys } from '../tools/yosys.js';
import { Algebra, Flaw } from './algebra.js';
import { proveRtl, type RtlUnderProof } from './rtl.js';
import { addsOneSign } from './signs.js';
import { checkSums } from './sums.js';
import { checkWidths } from './widths.js';

interface Verdict {
  /** What was proved. */
  readonly claim?: string;
  readonly failure?: string;
  /** Words whose ranges the proof takes as given. */
  readonly trusted?: readonly string[];
}

export interface Proof extends Verdict {
  readonly core: string;
  readonly name: 'handshake' | 'datapath' | 'sums' | 'widths';
}

function flawOr<T>(check: () => T): T | Flaw {
  try {
    return check();
  } catch (error) {
    if (error instanceof Flaw) return error;
    throw error;
  }
}

/** What follows from the certificate alone, and the sums whose operands always have one sign. */
export function checkCertificate(
  certificate: CoreCertificate,
  design: Design,
  role: Role = 'analysis',
): { sums: Verdict; widths: Verdict; oneSign: Set<string> } {
  const { words } = certificate;
  const algebra = flawOr(() => new Algebra(words, design.hardware.boundary === 'none'));
  const checked = (check: (algebra: Algebra) => Verdict): Verdict => {
    const verdict = algebra instanceof Flaw ? algebra : flawOr(() => check(algebra));
    return verdict instanceof Flaw ? { failure: verdict.message } : verdict;
  };
  const sums = checked((algebra) => {
    const steps = checkSums(algebra, certificate, design, role);
    return {
      claim: `${steps === 1 ? '1 step gives its' : `${steps} steps give their`} taps and rounding, for all samples`,
    };
  });
  const widths = checked((algebra) => {
    const trusted = checkWidths(algebra, certificate, design);
    const given = trusted.length > 0 ? `, given the ranges of ${trusted.length} of them` : '';
    return { claim: `none of ${words.filter(({ width }) => width > 0).length} words overflows${given}`, trusted };
  });
  const oneSign =
    algebra instanceof Flaw ? [] : words.filter((word) => flawOr(() => addsOneSign(algebra, word)) === true);
  return { sums, widths, oneSign: new Set(oneSign.map(({ name }) => name)) };
}

export async function proveCore(yosys: Yosys, rtl: RtlUnderProof, design: Design, role: Role): Promise<Proof[]> {
  const core = rtl.core.top;
  const { sums, widths, oneSign } = checkCertificate(rtl.certificate, design, role);
  const { handshake, datapath } = await proveRtl(yosys, rtl, oneSign);
  const ofRtl = (failure: string | undefined, claim: string): Verdict => (failure ? { failure } : { claim });
  // What holds of the certificate holds of the RTL only if its datapath is the same.
  const carried = (verdict: Verdict): Verdict =>
    datapath && !verdict.failure ? { failure: 'it needs the proof of the datapath' } : verdict;
  return [
    { core, name: 'handshake', ...ofRtl(handshake, 'a stalled beat holds, and none is lost or doubled') },
    { core, name: 'datapath', ...ofRtl(datapath, 'adders, shifts and registers are as certified') },
    { core, name: 'sums', ...carried(sums) },
    { core, name: 'widths', ...carried(widths) },
  ];
}
