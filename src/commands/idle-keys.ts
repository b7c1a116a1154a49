// The keys that a spec may state and that change nothing in some kinds of design. Each draws a warning there. Any other
// key acts, or is refused; test/commands/keys.test.ts holds every key of the schema to that.
import { complaint, valueAt, type Source } from '../formats/source.js';
import type { ImageDesign } from '../ladder/design.js';
import { measurableMasks } from '../ladder/image/demands.js';
import { hasCores, MAX_CORE_DIMENSIONS, onLattice } from '../ladder/image/plan.js';
import { isRecursive } from '../ladder/ladder.js';
import type { Spec } from '../ladder/spec.js';
import { levelCount } from '../ladder/tree-spec.js';
import { levelsOf } from '../ladder/tree.js';
import type { WaveletSpec } from '../ladder/wavelet-spec.js';
import { withTwoBands, withWavelet, type AnySpec, type FoundDesign } from '../structures/structure.js';
import { hasExactMasks } from '../structures/named-masks.js';

interface Case extends FoundDesign {
  readonly spec: AnySpec;
  /** The spec again, if it has a response of two channels. */
  readonly pair?: Spec;
  /** The spec again, if it has a wavelet. */
  readonly named?: WaveletSpec;
}

interface Rule {
  readonly keys: readonly string[];
  readonly holds: (subject: Case, key: string) => boolean;
  readonly reason: string;
}

/** A key with this value asks for what happens without it. */
const DEFAULTS: Readonly<Record<string, unknown>> = {
  'structure.fit': 'minimax',
  'structure.recursive': false,
  'transform.split': 'low',
  'search.seed': 1,
  'search.effort': 'normal',
  'tolerance.exactDc': false,
  'hardware.registeredReady': false,
};

const under = (section: string, ...keys: string[]): string[] => keys.map((key) => `${section}.${key}`);

const SEARCH = under('search', 'seed', 'effort');
const TOLERANCE = under('tolerance', 'responseErrorDb', 'codingGainLossDb', 'zeros', 'zerosToleranceDb', 'exactDc');

/** The masks of neville-N-M and three-step-N-M on a lattice come from tables. */
const hasTableMasks = ({ named, design, line }: Case): boolean =>
  named !== undefined && design.image?.lattice !== undefined && !line;

const withTableMasks = (subject: Case): ImageDesign | undefined =>
  hasTableMasks(subject) ? onLattice(subject.design) : undefined;

function hasExactTableMasks(subject: Case): boolean {
  const design = withTableMasks(subject);
  return design !== undefined && hasExactMasks(design.image);
}

function hasHugeTableMasks(subject: Case): boolean {
  const design = withTableMasks(subject);
  return design !== undefined && !measurableMasks(design);
}

/** A bank of many channels keeps a record of its progress only if it had constants to choose. */
const isExactWavelet = ({ named, design, line }: Case): boolean =>
  line?.wavelet
    ? !line.wavelet.tolerance
    : named !== undefined && design.bank !== undefined && !design.search?.progress;

const isNevilleBank = ({ design }: Case): boolean =>
  (design.bank ?? design.image?.bank)?.name.startsWith('neville-') ?? false;

function hasOnlyExactZeros(subject: Case): boolean {
  const isExact = (subject.design.bank !== undefined && isNevilleBank(subject)) || hasExactTableMasks(subject);
  return isExact && Math.max(...(subject.named?.tolerance.zeros ?? [1])) <= 1;
}

const recordsFit = ({ design }: Case): boolean =>
  levelsOf(design).some(({ ladder, search }) => search?.family === 'two-step' && !ladder.steps.some(isRecursive));

function excludesFeedback({ pair, line }: Case): boolean {
  if (!pair) return false;
  const { response, structure, tree } = pair;
  const isLinear = response.phase === 'linear' && !tree?.perLevel?.some(({ phase }) => phase === 'any');
  const isFir = structure.forms?.every((form) => form === 'fir' || form === 'symmetric') ?? false;
  const needsFirKernel = !line && Math.max(...(response.zeros ?? [0])) > 1;
  return isLinear || isFir || needsFirKernel || structure.family === 'linear-phase';
}

function isPinnedAtEveryLevel({ pair }: Case, key: string): boolean {
  const own = key.split('.')[1];
  const tree = pair?.tree;
  return (
    tree?.perLevel?.length === (tree && levelCount(tree)) && (tree?.perLevel?.every((level) => own in level) ?? false)
  );
}

const hasOtherOffsets = ({ design }: Case): boolean =>
  design.ladder.steps.some(({ shift, offset }) => offset !== Math.floor(2 ** shift / 2));

/** The first rule that holds for a key gives its warning. */
const RULES: readonly Rule[] = [
  {
    keys: under('response', 'passbandRippleDb', 'overshootDb', 'zeros', 'zerosToleranceDb', 'balanceDb', 'phase'),
    holds: isPinnedAtEveryLevel,
    reason: 'transform.perLevel takes its place at every level',
  },
  {
    keys: ['response.zerosToleranceDb'],
    holds: ({ pair }) => !pair?.response.zeros && !pair?.tree?.perLevel?.some(({ zeros }) => zeros),
    reason: 'response.zeros asks for no zeros',
  },
  {
    keys: ['response.transition'],
    holds: ({ design }) => design.channelResponse?.stopbandDb === undefined,
    reason: 'without response.stopbandDb it says only where the summary measures the stopband',
  },
  {
    keys: ['structure.fit'],
    holds: (subject) => !recordsFit(subject),
    reason: 'only a two-step FIR ladder of one dimension records a fitted real-valued design, and this is none',
  },
  {
    keys: ['structure.recursive'],
    holds: excludesFeedback,
    reason: 'the phase, the forms or the zeros that the spec asks for allow only FIR steps',
  },
  {
    keys: under('structure', 'family', 'arithmetic'),
    holds: hasTableMasks,
    reason: 'on a lattice this wavelet has its own steps, which are not orthogonal',
  },
  {
    keys: ['transform.split'],
    holds: ({ design }) => !design.tree,
    reason: 'there is one level; set transform.levels',
  },
  {
    keys: ['transform.channels'],
    holds: ({ design }) => design.image !== undefined && design.ladder.channels > 2,
    reason: "the lattice's cosets are the channels",
  },
  { keys: [...SEARCH, ...TOLERANCE], holds: isExactWavelet, reason: 'the wavelet is exact, so nothing is quantised' },
  { keys: SEARCH, holds: hasTableMasks, reason: "this wavelet's masks are rounded, and not searched for" },
  { keys: ['tolerance.responseErrorDb'], holds: hasExactTableMasks, reason: 'the masks are exact' },
  {
    keys: ['tolerance.codingGainLossDb'],
    holds: hasTableMasks,
    reason: 'no coding gain is measured on a lattice; tolerance.responseErrorDb bounds the masks',
  },
  {
    keys: under('tolerance', 'zeros', 'zerosToleranceDb', 'orthogonalityDb'),
    holds: hasHugeTableMasks,
    reason: 'the filters have too many taps to be measured',
  },
  { keys: ['tolerance.exactDc'], holds: isNevilleBank, reason: "this wavelet's details cancel DC exactly in any case" },
  {
    keys: ['tolerance.zerosToleranceDb'],
    holds: (subject) => !hasTableMasks(subject) && Math.max(...(subject.named?.tolerance.zeros ?? [1])) === 0,
    reason: 'tolerance.zeros asks for no zeros',
  },
  {
    keys: ['tolerance.zerosToleranceDb'],
    holds: hasOnlyExactZeros,
    reason: 'no more than the first zero is demanded, and that one is exact',
  },
  {
    keys: ['tolerance.zeros'],
    holds: ({ named, design }) => design.bank !== undefined && new Set(named?.tolerance.zeros).size > 1,
    reason: 'that is, its first number has none, since with more than two channels only the details are held to zeros',
  },
  {
    keys: under(
      'hardware',
      'resetPolarity',
      'asyncReset',
      'clockEnable',
      'registeredReady',
      'maxAdderDepth',
      'addersPerStage',
      'target',
      'clock',
      'headroomBits',
    ),
    holds: ({ design }) => !hasCores(design),
    reason: `beyond ${MAX_CORE_DIMENSIONS} dimensions there is a model, and no core`,
  },
  {
    keys: ['hardware.registeredReady'],
    holds: ({ design }) => !design.hardware.backpressure,
    reason: 'with backpressure: false there is no tready',
  },
  {
    keys: ['hardware.narrowOutput.rounding'],
    holds: ({ design }) => design.hardware.narrowOutput?.shift === 0,
    reason: 'with a shift of 0 nothing is rounded',
  },
  {
    keys: ['accuracy.offsets'],
    holds: (subject) => subject.spec.accuracy?.offsets === 'half' && hasOtherOffsets(subject),
    reason: "the steps keep the wavelet's own offsets",
  },
];

export function idleKeyWarnings(source: Source, spec: AnySpec, found: FoundDesign): string[] {
  const named = withWavelet(spec);
  const pair = withTwoBands(spec);
  const subject = { ...found, spec, named, pair };
  return [...new Set(RULES.flatMap(({ keys }) => keys))].flatMap((key) => {
    const path = key.split('.');
    const value = valueAt(source, ...path);
    if (value === undefined || value === DEFAULTS[key]) return [];
    const rule = RULES.find(({ keys, holds }) => keys.includes(key) && holds(subject, key));
    return rule ? [complaint(source, path, `has no effect: ${rule.reason}`)] : [];
  });
}
