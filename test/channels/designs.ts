// Random design files with more than two channels, with allpass sections, and with stages at full precision.
import fc from 'fast-check';
import { anyDesignFile, anyRecursiveFile } from '../designs.js';

const between = (min, max) => fc.integer({ min, max });
const anyOffset = (shift, eighths) => Math.min(2 ** shift - 1, Math.floor((eighths * 2 ** shift) / 8));

const anyRun = fc.record({
  first: between(-4, 2),
  taps: fc.array(fc.oneof(between(-3, 3), between(-200, 200)), { minLength: 1, maxLength: 4 }),
});

/** The steps of two-channel draws on any two channels, some of them with more sources. */
const onChannels = (channels) =>
  fc.tuple(fc.oneof(anyDesignFile(), anyDesignFile(), anyRecursiveFile()), anyDesignFile(5)).chain(([file, more]) => {
    const order = fc.shuffledSubarray([...Array(channels).keys()], { minLength: channels });
    const steps = [...file.steps, ...more.steps].map((step) =>
      fc.tuple(order, fc.array(anyRun, { maxLength: 2 }), fc.boolean()).map(([[target, ...sources], runs, isWide]) => {
        if (!isWide) return { ...step, target, source: sources[0] };
        const { first, taps, sign, shift, offset, feedback, guardBits } = step;
        const reads = [{ first, taps }, ...runs].map((run, i) => ({ ...run, source: sources[i] }));
        return { target, sign, shift, offset, feedback, guardBits, reads: reads.slice(0, channels - 1) };
      }),
    );
    return fc
      .tuple(fc.option(order, { nil: undefined }), ...steps)
      .map(([bands, ...steps]) => ({ ...file, transform: { channels }, bands, steps }));
  });

export const anyChannelFile = fc.oneof(between(3, 5), between(3, 12)).chain(onChannels);

/** The coefficients' magnitudes sum to less than 1, so the section is stable. */
const anySection = fc
  .tuple(
    between(0, 1),
    fc.array(between(-40, 40), { minLength: 1, maxLength: 2 }),
    between(0, 2),
    between(0, 8),
    fc.boolean(),
  )
  .map(([channel, coefficients, spare, eighths, backward]) => {
    const shift = Math.ceil(Math.log2(1 + 1.1 * coefficients.reduce((total, a) => total + Math.abs(a), 0))) + spare;
    return { channel, coefficients, shift, offset: anyOffset(shift, eighths), backward };
  });

export const anyAllpassFile = fc
  .tuple(anyDesignFile(4), fc.array(anySection, { minLength: 1, maxLength: 3 }), between(2, 70))
  .map(([file, allpass, maxLength]) => ({
    ...{ ...file, allpass, steps: file.steps.slice(0, 2) },
    hardware: { ...file.hardware, boundary: 'zero', maxLength },
  }));

const anyRow = fc.tuple(between(-9, 9), between(-9, 9));
const anyStage = fc
  .record({ delay: between(-1, 2), matrix: fc.tuple(anyRow, anyRow) })
  .filter(({ matrix: [[a, b], [c, d]] }) => a * d !== b * c);

export const anyStagedFile = fc
  .tuple(anyDesignFile(), fc.array(anyStage, { minLength: 1, maxLength: 4 }))
  .map(([file, stages]) => ({
    ...file,
    preShift: 0,
    steps: [],
    stages,
    hardware: { ...file.hardware, overflow: 'wrap' },
  }));

/** The hardware options that a file's kind of bank rules out, set to what it needs. */
export function optionsFor({ transform: { channels = 2 } = {}, allpass, stages, hardware }, { boundary }) {
  if (allpass) return { boundary: 'zero', interleave: undefined, maxLength: hardware.maxLength };
  if (stages) return { boundary: 'none', narrowOutput: undefined };
  return channels > 2 ? { samplesPerBeat: undefined, boundary: boundary === 'mirror' ? 'clamp' : boundary } : {};
}
