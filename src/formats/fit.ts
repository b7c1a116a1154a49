// Which transforms and hardware go with which kind of bank, in specs and in designs.
import { InputError } from '../errors.js';
import type { Hardware } from '../ladder/hardware.js';
import { imagePlanOf } from './image-plan.js';
import { complaint, valueAt, type KeyPath, type Source } from './source.js';
import { depthsOf, type TreeShape } from './transform.js';

export interface BankKind {
  readonly channels: number;
  /** A plain ladder has none. */
  readonly form?: 'permuted' | 'allpass' | 'full-precision';
  /** A tree or an image. */
  readonly isIterated: boolean;
}

export const WHY_NO_STREAM =
  'an orthogonal IIR bank cannot stream: the inverse of a stable allpass runs backwards in time, so no causal, stable ' +
  'synthesis is exact. For a stream, use the allpass ladder (a response with structure.recursive: true), which gives ' +
  'up orthogonality';

/** The C model holds a narrowed band in an int64_t. */
const MAX_NARROWED_BITS = 64;

type Objection = readonly [holds: boolean, path: KeyPath, message: string];

function objections({ channels, form, isIterated }: BankKind, hardware: Hardware): Objection[] {
  const { boundary, maxLength, interleave = 1, samplesPerBeat, narrowOutput } = hardware;
  const { lengthCheck = false, fractionBits = 0, headroomBits = 0 } = hardware;
  const isWide = channels > 2;
  const isAllpass = form === 'allpass';
  const isExact = form === 'full-precision';
  const at = (key: keyof Hardware): KeyPath => ['hardware', key];
  return [
    [
      isIterated && (isWide || form !== undefined),
      ['transform'],
      `asks for a tree or an image, which needs a plain ladder of two channels, not ${isWide ? `${channels} channels` : `the ${form} form`}`,
    ],
    [
      isWide && boundary === 'mirror',
      at('boundary'),
      `is mirror, which would mix the ${channels} channels; use clamp or zero`,
    ],
    [isWide && samplesPerBeat !== undefined, at('samplesPerBeat'), `is for two channels; here a beat has ${channels}`],
    [isAllpass && boundary === 'none', at('boundary'), `is none, and ${WHY_NO_STREAM}; for frames, set boundary: zero`],
    [isAllpass && boundary !== 'zero', at('boundary'), `is ${boundary}, and allpass sections need zero`],
    [isAllpass && maxLength === undefined, ['hardware'], 'needs maxLength, since synthesis must hold a whole frame'],
    [isAllpass && interleave > 1, at('interleave'), 'does not go with allpass sections; delete it'],
    [!isAllpass && maxLength !== undefined, at('maxLength'), 'is for allpass sections; other frames have any length'],
    [!isAllpass && lengthCheck, at('lengthCheck'), 'is for allpass sections, whose frames have a maxLength; delete it'],
    [isExact && boundary !== 'none', at('boundary'), `is ${boundary}, and the full-precision form is for streams only`],
    [isExact && narrowOutput !== undefined, at('narrowOutput'), 'would lose bits that the full-precision form needs'],
    [isExact && fractionBits > 0, at('fractionBits'), 'has no use, since the full-precision form rounds nothing'],
    [
      isExact && headroomBits > 0,
      at('headroomBits'),
      'is for altered bands, which the full-precision form cannot undo',
    ],
    [
      narrowOutput !== undefined && narrowOutput.width + headroomBits > MAX_NARROWED_BITS,
      at('headroomBits'),
      `and narrowOutput.width come to more than ${MAX_NARROWED_BITS} bits; lower one of them`,
    ],
  ];
}

export function objectionTo(kind: BankKind, hardware: Hardware): { path: KeyPath; message: string } | undefined {
  const [, path, message] = objections(kind, hardware).find(([holds]) => holds) ?? [];
  return path && message ? { path, message } : undefined;
}

export function checkFit(source: Source, kind: BankKind, hardware: Hardware): void {
  const objection = objectionTo(kind, hardware);
  if (objection) throw new InputError(complaint(source, objection.path, objection.message));
}

export const isIterated = (source: Source, transform: TreeShape | undefined, hardware: Hardware): boolean =>
  imagePlanOf(source, transform, hardware) !== undefined || depthsOf(transform).length > 2;

/** A spec at full precision gets `overflow: wrap`, and so may not say otherwise. */
export function checkOverflow(source: Source): void {
  if (
    valueAt(source, 'structure', 'arithmetic') === 'full-precision' &&
    valueAt(source, 'hardware', 'overflow') === 'saturate'
  )
    throw new InputError(
      complaint(source, ['hardware', 'overflow'], 'is saturate, and the full-precision form wraps; delete it'),
    );
}
