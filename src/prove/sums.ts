// Each step's adders, multiplier block and all, give the design's taps times the samples, for any samples, and
// that sum is rounded as the design says.
import type { CoreCertificate } from '../formats/certificate-file.js';
import { byKind, type Design, type ImageDesign, type SignalDesign } from '../ladder/design.js';
import { octavesOf } from '../ladder/image/passes.js';
import { isIdle, programOf, timeForward, weightsByDelay, type Role } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { combine, constantOf, scaleOfTerm, Flaw, rangeOf, type Algebra } from './algebra.js';
import { Roundings } from './roundings.js';

interface DesignedSum {
  readonly name: string;
  /** For each input, its weights. */
  readonly taps: readonly (readonly number[])[];
  readonly offset: number;
  readonly shift: number;
}

function imageSums(design: ImageDesign): DesignedSum[] {
  const passes = octavesOf(design).flatMap(({ analysis }) => analysis.flat());
  return passes.map((pass) => ({ ...pass, taps: [pass.taps.map(({ weight }) => weight)] }));
}

function signalSums(design: SignalDesign, role: Role): DesignedSum[] {
  return levelsOf(design).flatMap(({ ladder }, depth) =>
    (ladder.composition ? programOf(ladder, role) : ladder).steps.flatMap((step, i) =>
      isIdle(step)
        ? []
        : [
            {
              ...step,
              name: `${design.tree ? `level${depth + 1}_` : ''}step${i + 1}`,
              taps: weightsByDelay(timeForward(step)),
            },
          ],
    ),
  );
}

/** The number of steps whose sums are built. It throws a Flaw at the first that is not its taps'. */
export function checkSums(algebra: Algebra, { sums, words }: CoreCertificate, design: Design, role: Role): number {
  const roundings = new Roundings(algebra, words);
  const designed = byKind(design, { signal: (own) => signalSums(own, role), image: imageSums });
  let built = 0;
  for (const { name, taps, offset, shift } of designed) {
    const claim = sums.find((sum) => sum.name === name);
    if (!claim) throw new Flaw(`the certificate has no sum for ${name}`);
    const products = taps.flatMap((weights, input) =>
      weights.flatMap((weight, age) => {
        const sample = claim.samples.at(input)?.at(age);
        if (weight !== 0 && !sample) throw new Flaw(`${name} lacks a tap that design.json gives it`);
        return sample ? [[BigInt(weight), algebra.read(sample).whole] as const] : [];
      }),
    );
    const exact = combine(products);
    const held = [claim.sum, ...(claim.target ? [claim.target] : [])].map(
      (term) => [1n, algebra.read(term).whole] as const,
    );
    // Beside a target stands the offset, which is checked with the rounding.
    const excess = constantOf(combine([[-1n, exact], ...held]));
    if (excess === undefined || (excess !== 0n && !claim.target))
      throw new Flaw(`${claim.sum.word} is not the sum that design.json gives ${name}`);
    // A step whose change is always zero needs no logic.
    const { min, max } = rangeOf(algebra.word(claim.sum.word));
    const isZero = [min, max].every((end) => (end * scaleOfTerm(claim.sum) + BigInt(offset)) >> BigInt(shift) === 0n);
    if ((claim.target || !isZero) && !roundings.has(exact, offset, shift))
      throw new Flaw(
        `no word rounds the sum of ${name} with the offset ${offset} and the shift ${shift} of design.json`,
      );
    if (algebra.word(claim.sum.word).width > 0) built++;
  }
  return built;
}
