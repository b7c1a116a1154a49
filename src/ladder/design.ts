import type { Accuracy } from './accuracy.js';
import type { Hardware } from './hardware.js';
import type { ImagePlan } from './image/lattices.js';
import type { Role } from './ladder.js';
import type { Level } from './level.js';

interface Named extends Level {
  readonly name: string;
  readonly hardware: Hardware;
  readonly accuracy?: Accuracy;
  /** With a target: the stages that its cores had when it was stored, and so must keep. */
  readonly pipeline?: Readonly<Record<Role, number>>;
}

/** A ladder on signals, which may be the first level of a tree. */
export interface SignalDesign extends Named {
  readonly kind: 'signal';
  readonly tree?: Tree;
  readonly image?: undefined;
}

/** A ladder laid over an image or a volume. */
export interface ImageDesign extends Named {
  readonly kind: 'image';
  readonly image: ImagePlan;
  readonly tree?: undefined;
}

/** What is computed, and the cores wanted for it. It fixes every output bit. */
export type Design = SignalDesign | ImageDesign;

/** What to do for each kind of design. A new kind does not compile until every one of these has it. */
export type KindCases<Result> = {
  readonly [Kind in Design['kind']]: (design: Extract<Design, { kind: Kind }>) => Result;
};

/** The one place that asks which kind a design is. */
export function byKind<Result>(design: Design, cases: KindCases<Result>): Result {
  switch (design.kind) {
    case 'signal':
      return cases.signal(design);
    case 'image':
      return cases.image(design);
  }
}

export interface TreeDemands {
  readonly stopbandDb: number;
  readonly maxDelay?: number;
}

export interface Tree {
  /** For each band from DC up, the splits that lead to it. */
  readonly depths: readonly number[];
  /** Level 2, 3 and so on. The last one given, or else level 1, serves all below it. */
  readonly deeper: readonly Level[];
  /** What its spec asked, to be shown beside the figures of the whole tree. */
  readonly response?: TreeDemands;
}

/** Its cores have the same lanes, lags and bits, and take far less time to build. */
export const withoutTarget = <T extends Design>(design: T): T => ({
  ...design,
  hardware: { ...design.hardware, target: undefined, clock: undefined },
  pipeline: undefined,
});
