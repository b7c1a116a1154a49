// The names that filters and steps go by.
import type { FilterRole } from '../../ladder/wavelet-spec.js';

export type Label = FilterRole | 'predict' | 'update';

/** Ours, PyWavelets', MATLAB's and the textbooks', in lower case and without punctuation. */
const LABELS: Record<Label, RegExp> = {
  low: /^((analysis)?low(pass)?|h0|declo|lod)$/,
  high: /^((analysis)?high(pass)?|h1|dechi|hid)$/,
  synthesisLow: /^(synthesislow(pass)?|reclo|lor)$/,
  synthesisHigh: /^(synthesishigh(pass)?|rechi|hir)$/,
  predict: /^predict\d*$/,
  update: /^update\d*$/,
};

export const labelOf = (text: string): Label | undefined =>
  (Object.keys(LABELS) as Label[]).find((label) => LABELS[label].test(text.toLowerCase().replace(/[^a-z0-9]/g, '')));

export const isStep = (label?: Label): label is 'predict' | 'update' => label === 'predict' || label === 'update';

const wordsOf = (text: string): string[] => text.replace(/([a-z])([A-Z])/g, '$1 $2').match(/[a-z\d]+/gi) ?? [];

/** The labels among other words, in order, as in "db4: rec_lo, rec_hi". `isPure` says that there are no other words. */
export function labelsIn(text: string): { labels: Label[]; isPure: boolean } {
  const words = wordsOf(text);
  const labels: Label[] = [];
  let isPure = true;
  for (let at = 0; at < words.length;) {
    const length = [3, 2, 1].find(
      (count) => at + count <= words.length && labelOf(words.slice(at, at + count).join('')),
    );
    const label = length && labelOf(words.slice(at, at + length).join(''));
    if (label) labels.push(label);
    else isPure = false;
    at += length ?? 1;
  }
  return { labels, isPure };
}

/** The label in a variable's name, such as db4_dec_lo or synth_lowpass_taps. */
export function labelInName(name: string): Label | undefined {
  const { labels } = labelsIn(name);
  if (labels.length !== 1) return undefined;
  const isSynthesis = wordsOf(name).some((word) => /^(syn(th\w*)?|rec(on\w*)?|inv(erse)?)$/i.test(word));
  if (isSynthesis && labels[0] === 'low') return 'synthesisLow';
  return isSynthesis && labels[0] === 'high' ? 'synthesisHigh' : labels[0];
}

export const isNumerator = (name = ''): boolean => /^(b|num|numerator|taps)$/i.test(name);
export const isDenominator = (name = ''): boolean => /^(a|den|denominator)$/i.test(name);
