import { expect, test } from 'vitest';
import { controlLogic, sumLogic, wiredBits } from '../../src/target/logic.js';
import { targetOf } from '../../src/target/targets.js';
import { AT_ONCE, TargetTimes } from '../../src/target/timing.js';

const target = targetOf({ target: 'ice40' });
const times = new TargetTimes(target, 0);
const operand = (arrival, shift = 0) => ({ arrival, shift, isFlag: false, isBehindInverter: false });
const adder = sumLogic({ subtracts: false, left: 0, right: 0, fill: 0n }, { width: 20, unread: 0 });

test('a second adder starts on the low bits of the first, unless those are dropped', () => {
  const first = times.after(adder, [operand(AT_ONCE)]);
  expect(times.after(adder, [operand(first)]).last).toBeCloseTo(first.last + target.delay.adder);
  expect(times.after(adder, [operand(first, -19)]).last).toBeCloseTo(2 * first.last);
});

test('gates in a row take as long as one tree with all their inputs', () => {
  const gate = (...arrivals) =>
    times.after(
      controlLogic(arrivals.length),
      arrivals.map((arrival) => operand(arrival)),
    );
  expect(gate(gate(gate(AT_ONCE, AT_ONCE), AT_ONCE), AT_ONCE).last).toBeCloseTo(target.delay.level);
});

test.each([
  ['a + (b << 3)', false, 0, 3, 0n, 3],
  ['a - (b << 3)', true, 0, 3, 0n, 3],
  ['(a << 3) - b', true, 3, 0, 0n, 0],
  ['(a << 3 | 3) - b', true, 3, 0, 3n, 2],
  ['(a << 3 | 4) + b', false, 3, 0, 4n, 2],
])('%s has low bits that are only wires', (_, subtracts, left, right, fill, bits) => {
  expect(wiredBits({ subtracts, left, right, fill })).toBe(bits);
});
