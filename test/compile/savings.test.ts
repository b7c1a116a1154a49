import { expect, test } from 'vitest';
import { signalCores } from '../../src/compile/compile.js';
import { certificateOf } from '../../src/emit/certificate.js';
import { span } from '../../src/math/integers.js';
import { analyse, deinterleave, sampleAt } from '../../src/model/model.js';
import { sharedSign } from '../../src/netlist/bits.js';
import { interpret } from '../../src/netlist/interpret.js';
import { checkCertificate } from '../../src/prove/proofs.js';
import { designFile, parsed, step } from '../fixtures/signals.js';
import { drawWithoutTarget } from '../product/soak/draws.js';

const analysisOf = (steps, hardware = {}) => signalCores(parsed(designFile(steps, hardware))).analysis;
const builtAs = ({ words }, kind) => words.filter(({ operation, width }) => width > 0 && operation.kind === kind);

test.each([1, -1].flatMap((sign) => [3, -3, 7, -14].map((tap) => [sign, tap])))(
  'the adder that lifts with sign %i also rounds a tap of %i, for every offset and every input',
  (sign, tap) => {
    const beats = span(0, 255).map((bits) => [bits, bits >> 4].map((lane) => BigInt.asIntN(4, BigInt(lane))));
    for (const offset of span(0, 7)) {
      const design = parsed(designFile([step(1, sign, 0, [tap], 3, offset)], { inputWidth: 4 }));
      const { analysis } = signalCores(design);
      const [, high] = analyse(design, deinterleave(beats.flat(), 2));
      expect(builtAs(analysis, 'addConstant')).toEqual([]);
      expect(interpret(analysis, beats).map((beat) => beat[1])).toEqual(beats.map((_, n) => sampleAt(high, n)));
    }
  },
);

test.each([1, -1])('a product by 7 is formed with the sign that lets a step of sign %i add it', (sign) => {
  const differences = builtAs(analysisOf([step(1, sign, 0, [7], 3, 4)]), 'subtract');
  expect(differences.map(({ name }) => name)).toEqual([sign > 0 ? 'step1_x7' : 'step1_x_minus7']);
});

test('only a sum of positive multiples of one sample takes its sign from an operand', () => {
  const sharing = (taps) => {
    const { words } = analysisOf([step(1, 1, 0, taps, 2)]);
    return words.filter((word) => sharedSign(word, words)).map(({ name }) => name);
  };
  expect([[3], [7], [2, 1]].map(sharing)).toEqual([['step1_x3'], [], []]);
});

// The interpreter adds such a sum in full, so only this and the simulators can find one that was wrongly cut.
test("the certificate's algebra agrees that the operands of every such sum have one sign", () => {
  const sharing = span(1, 25).flatMap((seed) => {
    const design = parsed(drawWithoutTarget(seed));
    const cores = signalCores(design);
    const certificate = certificateOf(cores);
    return ['analysis', 'synthesis'].flatMap((role) => {
      const { words } = cores[role];
      const { oneSign } = checkCertificate(certificate[role], design, role);
      return words
        .filter((word) => sharedSign(word, words))
        .map(({ name }) => ({ seed, name, agrees: oneSign.has(name) }));
    });
  });
  expect(sharing.length).toBeGreaterThan(20);
  expect(sharing.filter(({ agrees }) => !agrees)).toEqual([]);
});

test('on a stream, equal taps are added before they are multiplied, so the delay holds the narrow word', () => {
  const { words } = analysisOf([step(1, 1, 0, [105, 105], 7)], { addersPerStage: 'unlimited' });
  const delays = words.filter(({ operation, width, carries }) => width > 0 && carries && operation.reset);
  expect(delays.map(({ width }) => width)).toEqual([16, 16]);
});
