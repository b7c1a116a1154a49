// The cores to which the targets' models are fitted. The benchmarks test them on other ladders.
import type { DesignFile } from '../../src/index.js';
import type { TargetName } from '../../src/ladder/hardware.js';
import { ROLES } from '../../src/ladder/ladder.js';
import { span } from '../../src/math/integers.js';
import { compiled, exampleDesign, withKeys, type Compiled, type HardwareKeys } from '../cores.js';
import { randomLadder } from '../random-ladders.js';

const FIRST_SEED = 1001;

/** Those without a clock show the fastest stages, and those with a low one the longest. */
const PIPELINES: readonly HardwareKeys[] = [
  { clock: 120e6 },
  {},
  { clock: 100e6, backpressure: false },
  { clock: 115e6, registeredReady: true },
  { backpressure: false },
  { clock: 75e6 },
  { clock: 110e6 },
];

function otherKinds(): DesignFile[] {
  const legall = exampleDesign('legall');
  const frames = withKeys(legall, { boundary: 'mirror' });
  return [
    legall,
    frames,
    withKeys(legall, { backpressure: false, inputWidth: 10 }),
    withKeys(frames, { backpressure: false }),
    withKeys(frames, { backpressure: false, clock: 130e6 }),
    ...[100e6, 150e6, 170e6].flatMap((clock) =>
      [8, 14].map((inputWidth) => withKeys(frames, { backpressure: false, clock, inputWidth })),
    ),
    withKeys(frames, { interleave: 16 }),
    { ...withKeys(frames, { inputWidth: 12 }), transform: { levels: 3 } },
    { ...withKeys(frames, { inputWidth: 8, maxWidth: 64 }), transform: { dimensions: 2, levels: 1 } },
    { ...withKeys(frames, { inputWidth: 8, maxWidth: 128 }), transform: { dimensions: 2, levels: 2 } },
    ...['allpass', 'recursive', 'cdf-9-7', 'lattice-linear-phase'].map((name) => exampleDesign(`designs/${name}`)),
  ] as DesignFile[];
}

/** One core of each design, analysis and synthesis by turns. */
export function corpusFor(target: TargetName): Compiled[] {
  const isTimed = target === 'ice40';
  const ladders = span(0, isTimed ? 27 : 11).map((i) =>
    withKeys(
      randomLadder(FIRST_SEED + i),
      isTimed ? PIPELINES[i % PIPELINES.length] : { addersPerStage: 1 + Number(i % 3 === 2) },
    ),
  );
  return [...ladders, ...otherKinds()].map((file, i) => compiled(withKeys(file, { target }))[ROLES[(i >> 1) % 2]]);
}
