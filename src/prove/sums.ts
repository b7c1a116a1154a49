// Each step's adders, multiplier block and all, give the design's taps times the samples, for any samples.
import type { CoreCertificate } from '../formats/certificate-file.js';
import type { Design } from '../ladder/design.js';
import { octavesOf } from '../ladder/image/passes.js';
import { isImage } from '../ladder/image/plan.js';
import { isIdle, programOf, timeForward, weightsByDelay, type Role } from '../ladder/ladder.js';
import { levelsOf } from '../ladder/tree.js';
import { combine, Flaw, type Algebra } from './algebra.js';

/** Each sum that the cores must form: its name, and for each input its weights. */
function sumsOf(design: Design, role: Role): { name: string; taps: number[][] }[] {
  if (isImage(design)) {
    const passes = octavesOf(design).flatMap(({ analysis }) => analysis.flat());
    return passes.map(({ name, taps }) => ({ name, taps: [taps.map(({ weight }) => weight)] }));
  }
  return levelsOf(design).flatMap(({ ladder }, depth) =>
    (ladder.composition ? programOf(ladder, role) : ladder).steps.flatMap((step, i) =>
      isIdle(step)
        ? []
        : [{ name: `${design.tree ? `level${depth + 1}_` : ''}step${i + 1}`, taps: weightsByDelay(timeForward(step)) }],
    ),
  );
}

/** The number of steps whose sums are built. It throws a Flaw at the first that is not its taps'. */
export function checkSums(algebra: Algebra, { sums }: CoreCertificate, design: Design, role: Role): number {
  let built = 0;
  for (const { name, taps } of sumsOf(design, role)) {
    const claim = sums.find((sum) => sum.name === name);
    if (!claim) throw new Flaw(`the certificate has no sum for ${name}`);
    const products = taps.flatMap((weights, input) =>
      weights.flatMap((weight, age) => {
        const sample = claim.samples.at(input)?.at(age);
        if (weight !== 0 && !sample) throw new Flaw(`${name} lacks a tap that design.json gives it`);
        return sample ? [[BigInt(weight), algebra.read(sample).whole] as const] : [];
      }),
    );
    if (combine([[-1n, algebra.read(claim.sum).whole], ...products]).weights.size > 0)
      throw new Flaw(`${claim.sum.word} is not the sum that design.json gives ${name}`);
    if (algebra.word(claim.sum.word).width > 0) built++;
  }
  return built;
}
