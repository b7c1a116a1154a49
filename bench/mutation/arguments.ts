// Mutants that no stimulus catches and that the miter does not prove equivalent, each with the reason that it is.
export interface Argument {
  readonly core: RegExp;
  readonly line: RegExp;
  readonly reason: string;
}

export const ARGUMENTS: readonly Argument[] = [];
