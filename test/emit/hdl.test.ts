import fc from 'fast-check';
import { describe, test } from 'vitest';
import { anyDesignFile, AWKWARD } from '../fixtures/signals.js';
import { inFullRun } from '../support.js';
import { emitted, expectNoWarning, expectPass } from './checks.js';

const LEFT_TO_FULL_RUN = { 'twelve steps': 'ghdl', 'recursive steps': 'ghdl', '32 bits and sums past 64': 'icarus' };

describe.each(Object.entries(AWKWARD))('a ladder with %s', (name, file) => {
  test('draws no warning in either language', () => expectNoWarning(emitted(file)));

  test.each(['icarus', 'ghdl'].flatMap((sim) => (LEFT_TO_FULL_RUN[name] === sim ? inFullRun(sim) : [sim])))(
    'is bit-exact in %s',
    (sim) => expectPass(emitted(file), sim),
  );
});

// Verilator's ports change their C++ type at 32 and at 64 bits; other tests have 64.
test.each(['32 bits and sums past 64', 'preShift, wrap and no backpressure'])(
  'a ladder with %s is bit-exact in Verilator',
  (name) => expectPass(emitted(AWKWARD[name]), 'verilator'),
);

test('random ladders draw no warning in either language', () => {
  for (const file of fc.sample(anyDesignFile(), { seed: 1, numRuns: 12 })) expectNoWarning(emitted(file));
});
