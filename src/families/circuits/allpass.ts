// An orthogonal IIR bank: allpass sections on the even and on the odd samples, and then a butterfly.
import { allpassLadder } from '../../ladder/composition.js';
import type { AllpassSection, Step } from '../../ladder/ladder.js';
import { span, sum } from '../../math/integers.js';
import { fractionBitsOfConstants, type Circuit, type Responder } from './circuit.js';

/** D(1/z) / D(z) with D = 1 + the sum over k of coefficients[k−1] / z^k, whose roots lie inside the unit circle. */
export type RealSection = Pick<AllpassSection, 'channel' | 'coefficients' | 'backward'>;

/** A channel's weights on its samples from `reach` before its own to `reach` after it. */
function branchOf(sections: readonly RealSection[], channel: number, reach: number): Float64Array {
  let signal = new Float64Array(2 * reach + 1).fill(1, reach, reach + 1);
  for (const { coefficients, backward } of sections.filter((section) => section.channel === channel)) {
    const input = backward ? signal.toReversed() : signal;
    const output = new Float64Array(signal.length);
    for (let n = 0; n < input.length; n++) {
      output[n] = input[n];
      for (let k = 1; k <= coefficients.length; k++)
        output[n] += coefficients[k - 1] * ((n + k < input.length ? input[n + k] : 0) - (n >= k ? output[n - k] : 0));
    }
    signal = backward ? output.reverse() : output;
  }
  return signal.reverse();
}

const significant = (value: number): number => Number(value.toPrecision(15));

const LONGEST_REACH = 400;

/** The responses are cut where they have fallen to `faded`. */
export function allpassCircuit(sections: readonly RealSection[], faded = 1e-8): Circuit {
  // Sections with the same coefficients keep the same ones, and with them a symmetry between the branches.
  const constants = Float64Array.from(new Set(sections.flatMap(({ coefficients }) => coefficients.map(significant))));
  const genes = sections.map(({ coefficients }) => coefficients.map((a) => constants.indexOf(significant(a))));
  const refilled = (numbers: Float64Array): RealSection[] =>
    sections.map((section, i) => ({ ...section, coefficients: genes[i].map((j) => numbers[j]) }));
  const branches = [0, 1].map((channel) => [...branchOf(sections, channel, LONGEST_REACH)]);
  const distances = branches.flatMap((taps) =>
    taps.flatMap((tap, k) => (Math.abs(tap) > faded ? Math.abs(k - LONGEST_REACH) : [])),
  );
  const reach = Math.min(LONGEST_REACH, 2 + Math.ceil(1.1 * Math.max(...distances)));
  // The butterfly joins the samples at which the two branches have the same delay for slow signals.
  const [evenCentre, oddCentre] = branches.map((taps) => sum(taps.map((tap, k) => tap * k)));
  const lead = Math.round(evenCentre - oddCentre - 0.5) + 0;
  const steps: Step[] = [
    { target: 1, sign: -1, reads: [{ source: 0, first: 0 - lead, taps: [1] }], shift: 0, offset: 0 },
    { target: 0, sign: 1, reads: [{ source: 1, first: lead, taps: [1] }], shift: 1, offset: 0 },
  ];
  const along = (start: number): number[][] => span(-reach, reach).map((n) => [2 * n + start]);
  const analysis: Responder = {
    origins: [[0], [1]],
    supports: [
      [...along(0), ...along(2 * lead + 1)],
      [...along(-2 * lead - 1), ...along(0)],
    ],
    taps: (numbers) => {
      const [even, odd] = [0, 1].map((channel) => branchOf(refilled(numbers), channel, reach));
      return [
        [0.5, 0.5],
        [-1, 1],
      ].map(([a, b]) => {
        const filter = new Float64Array(2 * even.length);
        for (let k = 0; k < even.length; k++) [filter[k], filter[even.length + k]] = [a * even[k], b * odd[k]];
        return filter;
      });
    },
    work: 20 * reach * sections.length,
  };
  const whole = ({ coefficients, ...section }: RealSection): AllpassSection => {
    const shift = fractionBitsOfConstants(coefficients);
    return {
      ...section,
      coefficients: coefficients.map((a) => a * 2 ** shift),
      shift,
      offset: Math.floor(2 ** shift / 2),
    };
  };
  return {
    family: 'allpass',
    stages: sections.length,
    constants,
    uses: [...constants].map((_, j) => genes.flat().filter((gene) => gene === j).length),
    analysis,
    ladder: (numbers) =>
      allpassLadder(
        refilled(numbers)
          .filter(({ coefficients }) => coefficients.some(Boolean))
          .map(whole),
        steps,
      ),
  };
}
