// The certificate: what each data word of a core is, and the range that it stays in. liftgen prove checks it.
import * as z from 'zod';
import { choice, flag, listOf, mustBe, number, wholeNumber } from './fields.js';
import { checked, readSource } from './source.js';

export const CERTIFICATE_FILE = 'proof/certificate.json';

/** Names go into the Verilog that Yosys is given. */
const name = z.string(mustBe('a name')).regex(/^[A-Za-z]\w*(\[\d+\])?$/, mustBe('a name'));
const count = number(wholeNumber(0, 1_000_000));
/** As text, since a JSON number may hold only 53 bits. */
const integer = z.string(mustBe('a whole number in quotes')).regex(/^-?\d+$/, mustBe('a whole number in quotes'));
const boundedList = <T extends z.ZodType>(item: T): z.ZodArray<T> => z.array(item, mustBe('a list'));

/** ±word × 2^shift, as it was `age` beats ago. */
const term = z.object(
  { word: name, shift: count.optional(), negative: flag().optional(), age: count.optional() },
  mustBe('a term'),
);

/** A sum in postfix order: each + adds the two values before it. */
const grouping = boundedList(z.union([term, z.literal('+')], mustBe('a term or +')));

const literal = z.object({ name, inverted: flag() }, mustBe('a flag'));

const rule = z.discriminatedUnion(
  'is',
  [
    /** Any value of its width: an input, or a word that was saturated or wrapped. */
    z.object({ is: z.literal('any') }),
    z.object({ is: z.literal('sum'), terms: boundedList(term), plus: integer.optional() }),
    z.object({ is: z.literal('floor'), word: name, bits: count }),
    /** One of the terms, or zero. The first case that holds takes the next term, and if none does, what is left. */
    z.object({
      is: z.literal('choice'),
      terms: boundedList(term),
      cases: boundedList(literal.extend({ isZero: flag().optional() })),
    }),
    z.object({
      is: z.literal('register'),
      word: name,
      reset: flag(),
      /** What the reset gives, if not 0. */
      resetTo: integer.optional(),
      /** It loads whenever the pipeline moves, so its past means nothing. */
      freeRunning: flag().optional(),
      enable: literal.optional(),
    }),
    /** An earlier value of the word, from a RAM. A ring gives it `age` beats old, and until then `resetTo` or 0. */
    z.object({
      is: z.literal('stored'),
      word: name,
      age: count.optional(),
      writtenIn: count.optional(),
      resetTo: integer.optional(),
    }),
  ],
  mustBe('a rule: any, sum, floor, choice, register or stored'),
);

const word = z.object(
  {
    name,
    stage: count,
    range: z.tuple([integer, integer], mustBe('[least, most]')),
    rule,
    /** It may be less than the range needs, where only the low bits matter. A word of width 0 is not built. */
    width: count,
    /** The wires of that name carry the inverse of each bit. */
    inverted: flag().optional(),
    /** The same sum but for a constant, in an order whose partial sums bound its range. */
    provedAs: grouping.optional(),
    /** Later words rely on nothing but its range. */
    origin: flag().optional(),
    /** The argument for its range, where that needs more than its rule. */
    basis: choice('edges', 'loop', 'tree').optional(),
  },
  mustBe('a word'),
);

/**
 * A step's sum, and for each of its inputs the samples under the taps, newest first. Zero taps have null. If the sum also
 * holds the step's target and its rounding offset, `target` takes the former out again.
 */
const sum = z.object(
  { name, sum: term, target: term.optional(), samples: boundedList(boundedList(term.nullable())) },
  mustBe("a step's sum"),
);

const core = z.object(
  {
    stages: number(wholeNumber(1, 1_000_000)),
    outputs: boundedList(name),
    sums: boundedList(sum),
    words: listOf(word, 1, 10_000_000),
  },
  mustBe("a core's certificate"),
);
const certificateSchema = z.object(
  { generator: z.string().optional(), analysis: core, synthesis: core },
  mustBe('a certificate written by liftgen emit'),
);

export type CoreCertificates = z.output<typeof certificateSchema>;
export type CoreCertificate = z.output<typeof core>;
export type CertifiedWord = z.output<typeof word>;
export type CertificateRule = CertifiedWord['rule'];
export type CertifiedTerm = z.output<typeof term>;

/** It grows with the cores, so it may be far larger than their design. */
const MAX_BYTES = 2 ** 28;

export const readCertificate = (path: string): CoreCertificates =>
  checked(readSource(path, MAX_BYTES), certificateSchema);
