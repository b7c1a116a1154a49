// The tables that the page and the datasheet share.
import type { Assessment } from '../../accuracy/assessment.js';
import type { Cores } from '../../compile/compile.js';
import { allPorts, topPorts } from '../../interface/ports.js';
import type { Manifest } from '../../formats/manifest-file.js';
import type { SynthesisFile } from '../../formats/synthesis-file.js';
import { isFullPrecision } from '../../ladder/composition.js';
import type { Design } from '../../ladder/design.js';
import { describeNarrowing } from '../../ladder/hardware.js';
import { isRecursive, type Step } from '../../ladder/ladder.js';
import { treeDelay } from '../../ladder/tree-response.js';
import { levelsOf } from '../../ladder/tree.js';
import { costRows } from '../cost.js';
import { limitLines } from '../steps.js';
import { synthesisRows } from '../synthesis.js';
import type { TableRows } from '../table.js';
import type { VerificationOutcome } from '../verification.js';
import { powersOfTwo, signed } from './notation.js';
import { tableOf } from './tables.js';

/** All that is known of an output folder. */
export interface ReportData {
  readonly design: Design;
  readonly cores: Cores;
  readonly manifest: Manifest;
  readonly assessment: Assessment;
  readonly simulations: readonly VerificationOutcome[];
  readonly synthesis?: SynthesisFile;
}

type CoreReportData = Omit<ReportData, 'assessment'>;

const BOUNDARIES = {
  none: 'an endless stream',
  mirror: 'frames, mirrored at their edges',
  clamp: 'frames, with their edge samples repeated',
  zero: 'frames, with zeros outside',
};

export function purposeOf(design: Design): string {
  const { hardware, tree, wavelet, ladder } = design;
  const bank = tree
    ? `A tree of ${tree.depths.length} bands`
    : `A ${ladder.channels === 2 ? 'two' : ladder.channels}-channel filter bank`;
  const signals = (hardware.interleave ?? 1) > 1 ? `, ${hardware.interleave} signals interleaved` : '';
  const origin = wavelet ? ` for the wavelet ${wavelet.name}` : '';
  const rate = hardware.samplesPerBeat === 1 ? ', one sample a beat' : '';
  const narrowing = hardware.narrowOutput
    ? ` Its bands are then ${describeNarrowing(hardware.narrowOutput)}, which the error figures leave out.`
    : '';
  const limits = limitLines(ladder, hardware.maxLength).map((line) => ` ${line}`);
  return `${bank}${origin}, built ${isFullPrecision(ladder) ? '' : 'by lifting '}with no multiplier. It takes ${hardware.inputWidth}-bit ${hardware.unsignedInput ? 'unsigned ' : ''}samples as ${BOUNDARIES[hardware.boundary]}${signals}${rate}.${narrowing}${limits.join('')}`;
}

export function headlines({ design, manifest, assessment }: ReportData): { value: string; label: string }[] {
  const snrDb = Math.min(...assessment.bands.map((band) => band.snrDb.predicted));
  return [
    { value: `${manifest.analysis.adders}`, label: 'adders, analysis' },
    { value: `${treeDelay(levelsOf(design))}`, label: 'samples of delay' },
    { value: `${manifest.analysis.latency} + ${manifest.synthesis.latency}`, label: 'clocks of latency' },
    { value: `${assessment.bits}`, label: 'bits, widest band' },
    { value: snrDb < Infinity ? `${snrDb.toFixed(0)} dB` : 'exact', label: 'rounding SNR' },
  ];
}

function coreRows({ manifest, cores: built }: CoreReportData): TableRows {
  const cores = [manifest.analysis, manifest.synthesis];
  const lanes = (side: 'inputs' | 'outputs'): string[] =>
    cores.map((core) =>
      core[side]
        .map(({ name, lsb, width, lag }) => `${name} [${lsb + width - 1}:${lsb}]${lag ? `, lag ${lag}` : ''}`)
        .join('; '),
    );
  const optional = (name: string, key: 'loopDepth' | 'frameGap'): TableRows =>
    cores.some((core) => core[key]) ? [[name, ...cores.map((core) => `${core[key] ?? 0}`)]] : [];
  return [
    ['', ...cores.map(({ top }) => top)],
    ...(manifest.analysis.wrapper
      ? [['with one sample a beat', ...cores.map(({ wrapper }) => wrapper?.top ?? '')]]
      : []),
    ['adders', ...cores.map(({ adders }) => `${adders}`)],
    ['latency, clocks', ...cores.map(({ latency }) => `${latency}`)],
    ...optional('adders in a row in a loop', 'loopDepth'),
    ...optional('idle clocks after a frame', 'frameGap'),
    ...costRows(built),
    ...(manifest.analysis.blanking ? [['blanking', ...cores.map(({ blanking = [] }) => blanking.join(' × '))]] : []),
    ['input lanes', ...lanes('inputs')],
    ['output lanes', ...lanes('outputs')],
  ];
}

function portRows({ design, cores }: CoreReportData): TableRows {
  const sides = [cores.analysis, cores.synthesis].map((core) => allPorts(topPorts(core, design.hardware)));
  const all = new Map(sides.flat().map((port) => [port.name, port]));
  return [
    ['port', 'direction', 'bits, analysis', 'bits, synthesis', 'note'],
    ...[...all.values()].map(({ name, isInput, note }) => [
      name,
      isInput ? 'in' : 'out',
      ...sides.map((ports) => ports.find((port) => port.name === name)).map((port) => (port ? `${port.width}` : '–')),
      note,
    ]),
  ];
}

export function tapRows({ reads, feedback = [], shift, ...step }: Step, names: readonly string[]): TableRows {
  const row = (name: string, whole: number): string[] => [
    name,
    signed(whole),
    signed((whole / 2 ** shift).toFixed(6)),
    powersOfTwo(whole, shift),
  ];
  const index = (place: number): string => (place === 0 ? 'n' : `n${place > 0 ? '+' : '−'}${Math.abs(place)}`);
  return [
    ['weighs', `over 2^${shift}`, 'value', 'powers of two'],
    ...reads.flatMap(({ source, first, taps }) =>
      taps.map((tap, k) => row(`${names[source]}[${index(first + k)}]`, tap)),
    ),
    ...(isRecursive({ ...step, feedback }) ? feedback.map((a, j) => row(`w[${index(-j - 1)}]`, 0 - a)) : []),
  ];
}

const verificationRows = ({ manifest, simulations }: CoreReportData): TableRows => [
  ['simulator', 'language', 'stimuli', 'beats', 'result'],
  ...simulations.map(({ simulator, language, checks }) => {
    const failed = checks.filter(({ failure }) => failure !== undefined).length;
    const beats = checks.reduce((total, check) => total + check.beats, 0);
    return [
      simulator,
      language,
      `${checks.length}`,
      `${beats}`,
      failed > 0
        ? `FAIL: ${failed} stimuli`
        : `bit-exact, ${manifest.lossless === false ? 'but no longer lossless' : 'and reconstructs perfectly'}`,
    ];
  }),
  ...['Verilog', 'VHDL']
    .filter((language) => simulations.every((simulation) => simulation.language !== language))
    .map((language) => ['–', language, '0', '0', 'not simulated']),
];

/** What every page and datasheet says of the cores themselves. */
export function coreViews(reportData: CoreReportData): object {
  const { manifest, synthesis } = reportData;
  return {
    isLossy: manifest.lossless === false,
    cores: tableOf(coreRows(reportData)),
    ports: tableOf(portRows(reportData)),
    verification: tableOf(verificationRows(reportData)),
    synthesis: synthesis !== undefined && { yosys: synthesis.yosys, table: tableOf(synthesisRows(synthesis.results)) },
  };
}

/** Failed simulations and missed limits. */
export const problemsOf = ({
  simulations,
  assessment,
}: CoreReportData & { assessment: Pick<Assessment, 'failures'> }): string[] => [
  ...simulations.flatMap(({ simulator, checks }) =>
    checks
      .filter(({ failure }) => failure !== undefined)
      .slice(0, 1)
      .map(({ core, stimulus, failure }) => `${simulator}: ${core}, stimulus ${stimulus}, ${failure}`),
  ),
  ...assessment.failures,
];
