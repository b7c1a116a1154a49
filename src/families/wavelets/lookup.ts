// From a name to its wavelet, or to the reason why there is none.
import { InputError } from '../../errors.js';
import { nearestName } from '../../math/nearest-name.js';
import { CATALOGUE, type Entry } from './catalogue.js';
import type { Wavelet } from './wavelet.js';

export interface NamedWavelet extends Wavelet {
  /** As the catalogue spells it. */
  readonly name: string;
  readonly description: string;
}

/** Names that are in use for several transforms, and what each may mean. */
const AMBIGUOUS: readonly { readonly pattern: RegExp; readonly meanings: readonly string[] }[] = [
  {
    pattern: /^(cdf|le-?gall)?-?5[-/._]?3$|^le-?gall$/,
    meanings: [
      'jpeg2000-5/3   JPEG 2000 and JPEG XS: the predict step floors, and edges are mirrored',
      'vc2-1          VC-2: both steps round, with one guard bit, and edges are clamped',
      "spline-2-2     the same filters (bior2.2), with no standard's rounding or edges",
    ],
  },
  {
    pattern: /^(daubechies|jpeg-?2000)?-?9[-/._]?7$/,
    meanings: [
      "cdf-9/7     the real-valued filters of lossy JPEG 2000 (bior4.4), quantised to the spec's tolerance",
      'vc2-6       VC-2: those filters with 12-bit steps',
      'ccsds-9/7   CCSDS 122.0: other filters, in two dyadic steps, with mirrored edges',
      "vc2-0       VC-2: CCSDS's filters with other rounding, and clamped edges",
      "dd-4-2      those filters, with no standard's rounding or edges",
    ],
  },
];

/** PyWavelets' names that are no bank which reconstructs perfectly. */
const NOT_BANKS: readonly (readonly [RegExp, string])[] = [
  [/^dmey$/, "is a truncation of Meyer's wavelet, which has no formula here and does not reconstruct perfectly"],
  [/^(gaus\d|cgau\d|mexh|morl|cmor.*|shan.*|fbsp.*)$/, 'is a continuous wavelet, which has no filter bank'],
];

/** A hyphen may be left out after a letter, and a slash, which no file's name can hold, may be a hyphen. */
function patternOf(name: string): RegExp {
  const parts: Record<string, string> = {
    N: '(\\d{1,4})',
    M: '(\\d{1,4})',
    T: '([+-]?\\d{1,3}(?:\\.\\d+)?)',
    '.': '\\.',
    '/': '[-/]?',
  };
  return new RegExp(`^${name.replace(/(?<=[a-z])-/g, '-?').replace(/[NMT./]/g, (part) => parts[part])}$`);
}

function match(text: string): { entry: Entry; name: string; numbers: number[] } | undefined {
  for (const entry of CATALOGUE) {
    for (const form of entry.names) {
      const numbers = patternOf(form).exec(text)?.slice(1).map(Number);
      let next = 0;
      if (numbers) return { entry, numbers, name: form.replace(/[NMT]/g, () => String(numbers[next++])) };
    }
  }
  return undefined;
}

/** Other programs' names, each with the catalogue's. Some count the taps where dbN counts the zeros, which are half as many. */
const OTHER_NAMES: readonly (readonly [RegExp, (count: number) => string[]])[] = [
  [/^(?:daub|d)-?(\d{1,4})$/, (count) => [count % 2 === 0 ? `db${count / 2}` : `db${count}`]],
  [/^daubechies-?(\d{1,4})$/, (count) => [`db${count}`, `db${count / 2}`]],
  [/^la-?(\d{1,4})$/, (count) => [`sym${count / 2}`]],
  [/^symm?lets?-?(\d{1,4})$/, (count) => [`sym${count}`]],
];

function isInCatalogue(name: string): boolean {
  const found = match(name);
  return found !== undefined && found.entry.allows?.(...found.numbers) !== false;
}

/** The catalogue's names that the text may stand for. A name with other numbers is another wavelet, however near. */
function namesMeant(text: string): string[] {
  const numbers = text.match(/\d+/g) ?? [];
  const other = OTHER_NAMES.find(([pattern]) => pattern.test(text));
  if (other) return other[1](Number(numbers[0])).filter(isInCatalogue);
  const filled = CATALOGUE.flatMap(({ names }) => names).map((form) => {
    let next = 0;
    return form.replace(/[NMT]/g, (letter) => numbers[next++] ?? letter);
  });
  const digits = (name: string): string => name.replace(/\D/g, '');
  const examples = CATALOGUE.map(({ names, example }) => example ?? names[0]);
  const candidates = numbers.length === 0 ? examples : filled.filter((name) => digits(name) === digits(text));
  const nearest = nearestName(text, candidates.filter(isInCatalogue));
  return nearest ? [nearest] : [];
}

function whyUnknown(text: string): string {
  const ambiguous = AMBIGUOUS.find(({ pattern }) => pattern.test(text));
  if (ambiguous) return `names several transforms; choose one:\n  ${ambiguous.meanings.join('\n  ')}`;
  const reason = NOT_BANKS.find(([pattern]) => pattern.test(text))?.[1];
  const meant = namesMeant(text);
  const suggestion = meant.length > 0 ? `; the nearest name is ${meant.join(', or by its number of taps ')}` : '';
  const hint = reason ?? `is not in the catalogue, nor a file that liftgen can read${suggestion}`;
  return `${hint}. liftgen list shows what there is`;
}

export const plainName = (given: string): string =>
  given
    .trim()
    .toLowerCase()
    .replace(/[\s_\u2010-\u2015]+/g, '-');

/** `subject` begins an error's message. */
export function namedWavelet(given: string, subject = given): NamedWavelet {
  const refusal = (reason: string): string => `${subject} ${reason}`;
  const text = plainName(given);
  const found = match(text);
  if (!found) throw new InputError(refusal(whyUnknown(text)));
  const { entry, name, numbers } = found;
  if (entry.allows?.(...numbers) === false) {
    throw new InputError(refusal(`is not in the catalogue; ${entry.names[0]} needs ${entry.range}`));
  }
  const wavelet = entry.make(...numbers);
  if (!wavelet) throw new InputError(refusal('has no real solution that could be found; try another centre or order'));
  return { ...wavelet, name, description: entry.title };
}
