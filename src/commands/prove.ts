import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { coresOf } from '../compile/compile.js';
import { certificateOf } from '../emit/certificate.js';
import { CERTIFICATE_FILE, readCertificate } from '../formats/certificate-file.js';
import type { Design } from '../ladder/design.js';
import { proveCore, type Proof } from '../prove/proofs.js';
import { proofSummary } from '../report/proofs.js';
import { verilogOf } from '../synth/sources.js';
import { chooseYosys, type YosysChoice } from '../tools/yosys.js';
import { readDeviceUnderTest } from '../verify/device-under-test.js';
import { warnOfEditedRtl } from './edited-rtl.js';
import { messenger, type Hooks } from './options.js';

export interface ProveOptions extends Hooks {
  /** The installed one if there is one, when left out. */
  readonly yosys?: YosysChoice;
}

export interface ProveResult {
  readonly passed: boolean;
  readonly proofs: readonly Proof[];
  /** The parts of these cores that only simulation checks. */
  readonly unproved: readonly string[];
  /** What the CLI prints. */
  readonly summary: string;
}

function unprovedParts({ hardware, tree, image }: Design, proofs: readonly Proof[], hasRam: boolean): string[] {
  const trusted = proofs.flatMap((proof) => proof.trusted ?? []).length;
  return [
    'the VHDL',
    'which samples meet in each step, that its rounded sum goes to its target, saturation, and the lanes on the ports',
    hardware.boundary !== 'none' && 'the edges of frames, and which beats are null',
    tree && "the tree's schedule",
    image && 'the scan, the order of the bands, and the recovery from faults',
    hasRam && 'what the RAMs hold',
    hardware.samplesPerBeat === 1 && 'the wrappers for one sample a beat',
    trusted > 0 &&
      `the ranges of ${trusted} words, whose bounds need a frame's edges, a loop's response or a whole tree`,
  ].flatMap((part) => part || []);
}

/** Proves the parts of an output folder's Verilog, as it is on disk, against its certificate and its design.json. */
export async function prove(folder: string, options: ProveOptions = {}): Promise<ProveResult> {
  const say = messenger(options);
  const path = join(folder, CERTIFICATE_FILE);
  const { design, manifest } = readDeviceUnderTest(folder, say);
  warnOfEditedRtl({ folder, design, manifest }, say);
  // A certificate is checked, not believed, so it may as well be made now.
  const fresh = certificateOf(coresOf(design));
  const certificate = existsSync(path) ? readCertificate(path) : fresh;
  const yosys = chooseYosys(options.yosys, options.signal);
  const proofs: Proof[] = [];
  let hasRam = false;
  for (const role of ['analysis', 'synthesis'] as const) {
    const core = manifest[role];
    const own = certificate[role];
    say(`Proving ${core.top}`);
    const [file] = verilogOf(folder, core);
    proofs.push(
      ...(await proveCore(
        yosys,
        { file, core, certificate: own, hardware: design.hardware, dropsBeats: design.image !== undefined },
        design,
        role,
      )),
    );
    hasRam ||= own.words.some(({ rule, width }) => rule.is === 'stored' && width > 0);
  }
  const unproved = unprovedParts(design, proofs, hasRam);
  const passed = proofs.every(({ failure }) => failure === undefined);
  const [used, due] = [certificate, fresh].map((each): unknown => JSON.parse(JSON.stringify(each)));
  if (!passed && !isDeepStrictEqual(used, due))
    say(`warning: ${path} is not what design.json gives; if it is only out of date, run liftgen emit again`);
  return { passed, proofs, unproved, summary: proofSummary(proofs, unproved).join('\n') };
}
