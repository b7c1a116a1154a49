// The folder that `run -o` writes: a file for each band, and bands.json, which says how to put them together again.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { byKind, type Design, type ImageDesign } from '../ladder/design.js';
import { midScale } from '../ladder/hardware.js';
import { octavesOf } from '../ladder/image/passes.js';
import { bandPaths, levelsOf } from '../ladder/tree.js';
import { listOf, mustBe, number, wholeNumber } from './fields.js';
import { identifier } from './names.js';
import { LIMITS } from './sections.js';
import { RADICES } from './signals/words.js';
import { checked, readSource } from './source.js';
import { checkVersion } from './version.js';

export const BAND_INDEX = 'bands.json';

const count = number(wholeNumber(0, Number.MAX_SAFE_INTEGER));
const FILE = mustBe('the name of a file in this folder');

const indexSchema = z.object(
  {
    generator: z.string().optional(),
    /** A digest of all in the design that fixes the bands. */
    ladder: z.string(mustBe('a digest')).optional(),
    shape: listOf(count, 1, LIMITS.dimensions + 1),
    sampleRate: number(wholeNumber(0, 2 ** 32)).optional(),
    /** For images: the bits of an unsigned pixel, and the picture of the bands. */
    pixelBits: number(wholeNumber(1, 64)).optional(),
    mosaic: z.string(FILE).optional(),
    bands: listOf(
      z.object(
        {
          name: identifier,
          shape: listOf(count, 1, LIMITS.dimensions + 1),
          first: number(wholeNumber(-Number.MAX_SAFE_INTEGER, 0)).optional(),
          file: z.string(FILE).regex(/^[^/\\]+$/, FILE),
          raw: z.string(mustBe('a type such as s32le')).optional(),
          radix: z.literal(RADICES, mustBe('2, 10 or 16')).optional(),
          wordBits: number(wholeNumber(1, 4000)).optional(),
        },
        mustBe('a band'),
      ),
      2,
      1000,
    ),
  },
  mustBe('an index written by liftgen run -o'),
);

export type BandIndex = z.output<typeof indexSchema>;

export function readBandIndex(folder: string): BandIndex {
  const path = join(folder, BAND_INDEX);
  if (existsSync(path)) return checked(checkVersion(readSource(path)), indexSchema);
  throw new InputError(`${folder}: there is no ${BAND_INDEX} here; give the folder that liftgen run -o wrote`);
}

const passFacts = (design: ImageDesign): unknown[] =>
  octavesOf(design).map(({ preShift, analysis }) => [
    preShift,
    analysis
      .flat()
      .map(({ targets, sign, shift, offset, taps }) => [
        targets,
        sign,
        shift,
        offset,
        taps.map(({ field, weight, at }) => [field, weight, at]),
      ]),
  ]);

/** Stands for all in a design that fixes its bands, so that another design's are not put together by mistake. */
export function digestOf(design: Design): string {
  const ladders = levelsOf(design).map(({ ladder: { preShift, steps, bands } }) => [
    ...(bands ? [bands] : []),
    preShift,
    steps.map(({ target, sign, reads, shift, offset, feedback = [], guardBits = 0 }) => [
      target,
      sign,
      shift,
      offset,
      feedback,
      guardBits,
      reads.map(({ source, first, taps }) => [source, first, taps]),
    ]),
  ]);
  const { boundary, narrowOutput } = design.hardware;
  const scales = [midScale(design.hardware), narrowOutput?.shift ?? 0];
  const passes = byKind<unknown>(design, { signal: () => false, image: passFacts });
  const facts = JSON.stringify([
    boundary,
    ...(passes ? [passes] : [bandPaths(design), ladders]),
    ...(scales.some(Boolean) ? scales : []),
  ]);
  return createHash('sha256').update(facts).digest('hex').slice(0, 16);
}

export function bandsMadeBy(design: Design, folder: string): BandIndex {
  const index = readBandIndex(folder);
  if (index.ladder === undefined || index.ladder === digestOf(design)) return index;
  throw new InputError(
    `${join(folder, BAND_INDEX)}: another design made these bands; give that one, or delete the key "ladder"`,
  );
}
