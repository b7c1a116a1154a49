import { expect, test } from 'vitest';
import { namedWavelet } from '../../src/families/wavelets/lookup.js';
import { sourceOf } from '../../src/formats/source.js';
import { anySpecFrom } from '../../src/commands/design.js';

const RESPONSE = { passbandEdge: 0.3, stopbandDb: 40 };

function refusal(attempt) {
  try {
    attempt();
  } catch (error) {
    expect(error.exitCode).toBe(2);
    return error.message;
  }
  return expect.fail('it was accepted');
}

const errorsIn = (spec) => refusal(() => anySpecFrom(sourceOf(spec, 'spec'), {})).split('\n');

test.each([
  [{ nmae: 'a' }, 'name'],
  [{ hardwear: {} }, 'hardware'],
  [{ hardware: { width: 8 } }, 'inputWidth'],
  [{ hardware: { input_width: 8 } }, 'inputWidth'],
  [{ response: { ...RESPONSE, delay: 8 } }, 'maxDelay'],
  [{ response: { ...RESPONSE, passbandRipple: 1 } }, 'passbandRippleDb'],
  [{ frameRate: 48000 }, undefined],
  [{ author: 'me' }, undefined],
  [{ response: { ...RESPONSE, transition: 0.5 } }, undefined],
  [{ hardware: { vendor: 'any' } }, undefined],
  [{ search: { time: 5 } }, undefined],
])('the unknown key in %j is taken for %s', (keys, meant) => {
  const [error, ...others] = errorsIn({ response: RESPONSE, ...keys });
  expect(others).toEqual([]);
  expect(error).toMatch(/is not a known key.*Known here: /);
  expect(/did you mean (\w+)/.exec(error)?.[1]).toBe(meant);
});

test('a misspelt key is not also reported as missing', () => {
  expect(errorsIn({ response: { pasbandEdge: 0.3, stopbandDb: 40 } })).toEqual([
    expect.stringContaining('did you mean passbandEdge'),
  ]);
  expect(errorsIn({ response: { colour: 0.3, stopbandDb: 40 } })).toHaveLength(2);
});

test.each([
  ['daub4', 'db2'],
  ['Daub20', 'db10'],
  ['D6', 'db3'],
  ['daubechies-4', 'db4, or by its number of taps db2'],
  ['la8', 'sym4'],
  ['symlet8', 'sym8'],
  ['sim8', 'sym8'],
  ['bio2.6', 'bior2.6'],
  ['cdf-97x', 'cdf-9/7'],
  ['buterworth-7', 'butterworth-7'],
  ['daub200', undefined],
  ['gabor', undefined],
  ['my-filter', undefined],
])('the wavelet %s is taken for %s', (name, meant) => {
  expect(/nearest name is (.*)\. liftgen list/.exec(refusal(() => namedWavelet(name)))?.[1]).toBe(meant);
});
