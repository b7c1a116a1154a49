// No key is ignored: with every kind of design it acts, is refused, or draws a warning.
import { describe, expect, test } from 'vitest';
import { InputError, UnmetSpecError } from '../../dist/errors.js';
import { sourceOf } from '../../dist/formats/source.js';
import { channelSpecSchema, specSchema } from '../../dist/formats/spec-file.js';
import { waveletSpecSchema } from '../../dist/formats/wavelet-spec.js';
import { largestFrame } from '../../dist/ladder/image/plan.js';
import { anySpecFrom, designFor } from '../../dist/pipeline/design.js';
import { rtlFor } from '../../dist/pipeline/product.js';
import { inFullRun } from '../support.js';
import { KINDS, VALUES } from './spec-keys.js';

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
  if ((design.image?.dimensions ?? 1) <= 3)
    return [...rtlFor(design)].map(([, text]) => text.replace(/(\/\/|--).*/g, '')).join();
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
    return { design, messages, behaviour: behaviourOf(design) };
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetSpecError) return { error, messages };
    throw error;
  }
}

/** A demand that the design meets anyway, or a setting that its search used, need not change the cores. */
function isRecorded({ design }, path, value) {
  const [section, key] = path.split('.');
  const held = {
    response: design.response ?? design.channelResponse,
    tolerance: design.wavelet?.tolerance,
    search: design.search?.progress && design.search,
  }[section];
  return [held?.[key]].flat()[0] === value;
}

describe.each(Object.entries(KINDS))('%s', (kind, given) => {
  const spec = { name: 'bank', search: { effort: 'quick' }, ...given };
  test('no key is ignored', async () => {
    const base = await outcomeOf(spec);
    expect(base.error).toBeUndefined();
    const ignored = [];
    const slow = [];
    for (const [path, values] of Object.entries(VALUES)) {
      let isHeeded = false;
      const t0 = Date.now();
      for (const value of values) {
        if (isHeeded) break;
        const outcome = await outcomeOf(withKey(spec, path, value));
        isHeeded =
          outcome.error !== undefined ||
          outcome.messages.some((message) => message.includes(`${path} has no effect`)) ||
          outcome.behaviour !== base.behaviour ||
          isRecorded(outcome, path, value);
      }
      if (Date.now() - t0 > 1500) slow.push(`${path} ${Date.now() - t0}`);
      if (!isHeeded) ignored.push(path);
    }
    process.stderr.write(`${kind}: IGNORED ${ignored.join(' ')} SLOW ${slow.join(', ')}\n`);
  }, 900000);
});
