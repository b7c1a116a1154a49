// The model takes bands of any size, and the synthesis core only those that fit its input.
import { imageGraphs, signalGraphs } from '../compile/compile.js';
import { LiftgenError } from '../errors.js';
import { withoutTarget, byKind, type Design } from '../ladder/design.js';
import type { Samples } from '../ladder/samples.js';

/** For each band, the bits that the synthesis core reads; none for a design that has no cores. */
function bandWidths(design: Design): number[] {
  const anyDepth = { ...design, hardware: { ...design.hardware, maxAdderDepth: undefined, interleave: undefined } };
  try {
    return byKind(withoutTarget(anyDepth), {
      signal(own) {
        const { synthesis, bands } = signalGraphs(own);
        return bands.map(({ first }) => synthesis.inputs[first % synthesis.inputs.length].width);
      },
      image: (own) => imageGraphs(own).bands.map(({ width }) => width),
    });
  } catch (error) {
    if (error instanceof LiftgenError) return [];
    throw error;
  }
}

/** Warns of the first sample of each band that the core would read as another. */
export class WideBandWatch {
  private readonly widths: number[];
  private readonly warned = new Set<number>();

  constructor(
    design: Design,
    private readonly warn: (message: string) => void,
  ) {
    this.widths = bandWidths(design);
  }

  /** `describe` names the sample at an index of this piece. */
  check(band: number, samples: Samples, describe: (index: number) => string): void {
    const width = this.widths.at(band);
    if (width === undefined || this.warned.has(band)) return;
    const limit = 2 ** (width - 1);
    let index = 0;
    while (index < samples.length && samples[index] >= -limit && samples[index] < limit) index++;
    if (index === samples.length) return;
    this.warned.add(band);
    const value = BigInt(samples[index]);
    const needed = (value < 0n ? ~value : value).toString(2).length + 1;
    this.warn(
      `warning: ${describe(index)} is ${value}, and the synthesis core takes ${width} bits of this band, so it would ` +
        `read ${BigInt.asIntN(width, value)}. This result uses ${value}; for a core that does too, ` +
        `raise hardware.headroomBits by ${needed - width}`,
    );
  }
}
