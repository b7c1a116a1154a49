// No key is ignored: with every kind of design it acts, is refused, or draws a warning.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { withLeastBias } from '../../src/accuracy/tuning.js';
import { InputError, UnmetSpecError } from '../../src/errors.js';
import { sourceOf } from '../../src/formats/source.js';
import { channelSpecSchema, specSchema } from '../../src/formats/spec-file.js';
import { waveletSpecSchema } from '../../src/formats/wavelet-spec.js';
import { withoutTarget } from '../../src/ladder/design.js';
import { largestFrame } from '../../src/ladder/image/plan.js';
import { anySpecFrom, designFor } from '../../src/commands/design.js';
import { productOf } from '../../src/commands/product.js';
import { inFullRun } from '../support.js';
import { KINDS, UNSEARCHED, VALUES } from './spec-keys.js';

function shapeOf(schema) {
  return schema.shape ?? (schema.unwrap && schema.type !== 'array' ? shapeOf(schema.unwrap()) : undefined);
}

const KEYS = [specSchema, channelSpecSchema, waveletSpecSchema].flatMap((schema) =>
  Object.entries(schema.shape).flatMap(([name, section]) =>
    shapeOf(section) ? Object.keys(shapeOf(section)).map((key) => `${name}.${key}`) : [name],
  ),
);

test('every key of the schemas has a value to try', () => {
  expect(Object.keys(VALUES).sort()).toEqual([...new Set(KEYS)].sort());
});

function withKey(spec, path, value) {
  const [section, key] = path.split('.');
  return { ...spec, [section]: key ? { ...spec[section], [key]: value } : value };
}

/** What the cores are, without their comments; or where there are none, what the model computes. */
function behaviourOf(design) {
  // Retiming each of several hundred designs would take minutes.
  const isUsual = design.hardware.target === 'generic' && !design.hardware.clock;
  if ((design.image?.dimensions ?? 1) <= 3)
    return [...productOf(isUsual ? withoutTarget(design) : design).rtl()]
      .map(([, text]) => text.replace(/(\/\/|--).*/g, ''))
      .join();
  const { inputWidth, boundary, overflow, unsignedInput, fractionBits } = design.hardware;
  const hardware = [inputWidth, boundary, overflow, unsignedInput, fractionBits, largestFrame(design)];
  return JSON.stringify([design.name, design.ladder, design.image, hardware]);
}

async function outcomeOf(spec) {
  const source = sourceOf(spec, 'spec');
  const messages = [];
  try {
    const controls = { jobs: 1, onAbort: () => undefined, say: (message) => messages.push(message) };
    const design = await designFor(source, anySpecFrom(source, {}), controls);
    const { seed, effort, ...record } = design.search ?? {};
    return { design, messages, behaviour: behaviourOf(design) + JSON.stringify(record), search: { seed, effort } };
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetSpecError) return { error, messages };
    throw error;
  }
}

/** A demand that the design meets anyway, or a setting that its search used, need not change the cores. */
function isMet({ design, search }, path, value) {
  const [section, key] = path.split('.');
  const held = {
    response: design.response ?? design.channelResponse,
    tolerance: design.wavelet?.tolerance,
    search: design.search?.progress && search,
  }[section];
  if (path === 'accuracy.offsets') return isDeepStrictEqual(withLeastBias(design).ladder, design.ladder);
  // Cores that needed more depth would not have been built.
  if (path === 'hardware.maxAdderDepth') return design.hardware.maxAdderDepth === value;
  return [held?.[key]].flat()[0] === value;
}

async function isHeeded(spec, base, path) {
  for (const value of VALUES[path]) {
    const outcome = await outcomeOf(withKey(spec, path, value));
    const isWarned = outcome.messages.some((message) => message.includes(`${path} has no effect`));
    if (outcome.error || isWarned || outcome.behaviour !== base.behaviour || isMet(outcome, path, value)) return true;
  }
  return false;
}

// Each key takes a search, so a kind that has one gets only one key here, and any other kind half. The full run has all.
test.each(Object.entries(KINDS).map(([kind, given], i) => [kind, given, i]))(
  'no key is ignored by the %s',
  async (kind, given, i) => {
    const spec = { name: 'bank', search: { effort: 'quick' }, ...given };
    const paths = Object.keys(VALUES);
    const some = UNSEARCHED.includes(kind) ? paths.filter((_, j) => (i + j) % 2) : [paths[(7 * i) % paths.length]];
    const base = await outcomeOf(spec);
    expect(base.error).toBeUndefined();
    const ignored = [];
    for (const path of new Set([...some, ...inFullRun(...paths)]))
      if (!(await isHeeded(spec, base, path))) ignored.push(path);
    expect(ignored).toEqual([]);
  },
  900_000,
);
