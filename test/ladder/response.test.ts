import { describe, expect, test } from 'vitest';
import { describeViolation, violationsOf } from '../../src/ladder/demands.js';
import { measureResponse } from '../../src/ladder/response.js';
import { designFile, LEGALL_STEPS, parsed, step } from '../fixtures/signals.js';
import { PUBLISHED_BANKS } from '../../bench/published-banks.js';

const measure = (steps, edge, toleranceDb) =>
  measureResponse(parsed(designFile(steps)).ladder, [edge, edge], toleranceDb);

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 3));

describe('the response', () => {
  test.each(PUBLISHED_BANKS)('of $source is as published', ({ steps, passbandEdge, zerosToleranceDb, figures }) => {
    const inDb = Object.entries(figures).map(([key, value]) => [key, key.endsWith('Db') ? near(value) : value]);
    expect(measure(steps, passbandEdge, zerosToleranceDb)).toMatchObject(Object.fromEntries(inDb));
  });

  test('of the 5/3 has two zeros a band, a delay of 3 and linear phase', () => {
    expect(measure(LEGALL_STEPS, 0.1)).toMatchObject({ zeros: [2, 2], delay: 3, linearPhase: true });
  });

  test("of Haar's bank is a cosine", () => {
    const edge = Math.cos(Math.PI * 0.1);
    const stop = Math.cos(Math.PI * 0.4);
    const { gain, stopbandDb } = measure([step(1, -1, 0, [1]), step(0, 1, 0, [1], 1)], 0.2);
    expect(gain).toEqual(near([Math.sqrt(edge), 2 * Math.sqrt(edge)]));
    expect(stopbandDb[0]).toEqual(near(20 * Math.log10(Math.sqrt(edge) / stop)));
  });

  test('counts only exact zeros unless it is given a tolerance', () => {
    const nearly = [step(1, -1, 0, [2 ** 30, 2 ** 30 + 1], 31), LEGALL_STEPS[1]];
    expect(measure(nearly, 0.1).zeros).toEqual([0, 0]);
    expect(measure(nearly, 0.1, 120).zeros).toEqual([2, 2]);
  });
});

test('each demand that a bank misses is named, with its band', () => {
  const demands = { passbandEdge: [0.34, 0.34], stopbandDb: [39.2, 39.2], maxDelay: 12, balanceDb: 5, phase: 'linear' };
  expect(violationsOf(demands, measure(PUBLISHED_BANKS[0].steps, 0.34)).map(describeViolation)).toEqual([
    'response.stopbandDb of the high band is 39.16, wanted 39.2',
    'response.maxDelay is 13, wanted 12',
    'response.phase is not linear, wanted linear',
  ]);
});
