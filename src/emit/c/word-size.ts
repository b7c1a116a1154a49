// How many bits the C model's arithmetic needs. The bound is crude, and so holds at any edge and for any bands.
import type { Design } from '../../ladder/design.js';
import { analysisOf, synthesisOf, through, type Program, type Step } from '../../ladder/ladder.js';
import { loopResponse } from '../../ladder/stability.js';
import { levelsOf } from '../../ladder/tree.js';
import { absolute } from '../../math/integers.js';

const largest = (values: readonly bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));

/** The most that a step's w can be, when its channels are within these magnitudes. */
function mostOfW(step: Step, channels: readonly bigint[]): bigint {
  const { reads, shift, guardBits = 0 } = step;
  const drive = reads.reduce(
    (all, { source, taps }) => taps.reduce((total, tap) => total + absolute(BigInt(tap)) * channels[source], all),
    0n,
  );
  const response = loopResponse(step);
  if (!response) throw new Error('the step is unstable');
  const gain = response.head.reduce((total, weight) => total + absolute(weight), response.tail);
  return (((((drive << BigInt(guardBits)) >> BigInt(shift)) + 2n) * gain) >> BigInt(response.fractionBits)) + 1n;
}

/** Two's-complement bits that hold every channel and every step's whole sum, in both directions. */
export function wordBits(design: Design, bandWidth: number): number {
  const ladders = levelsOf(design).map(({ ladder }) => ladder);
  const seen = [1n << BigInt(bandWidth)];
  const grown = (program: Program, magnitude: bigint): bigint => {
    const outlets = through(
      program,
      program.inlets.map(() => magnitude),
      () => 0n,
      (channels, step) => {
        const w = mostOfW(step, channels);
        const guard = BigInt(step.guardBits ?? 0);
        const target = channels[step.target] + (w >> guard) + 2n;
        seen.push((w + 1n) << BigInt(step.shift), w + (1n << guard), target + 2n ** 32n);
        return target;
      },
    );
    seen.push(magnitude + 2n ** 32n);
    return largest(outlets);
  };
  const band = 1n << BigInt(bandWidth - 1);
  ladders.reduce(
    (input, ladder) => grown(analysisOf(ladder), input << BigInt(ladder.preShift)),
    1n << BigInt(design.hardware.inputWidth),
  );
  ladders.reduceRight(
    (input, ladder) => largest([band, (grown(synthesisOf(ladder), input) >> BigInt(ladder.preShift)) + 1n]),
    band,
  );
  return largest(seen).toString(2).length + 1;
}
