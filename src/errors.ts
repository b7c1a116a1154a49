/** A failure that the user can mend. Its message says where and how; the CLI prints it without a stack trace. */
export abstract class LiftgenError extends Error {
  abstract readonly exitCode: number;
}

/** No design meets what was asked. */
export class UnmetSpecError extends LiftgenError {
  override readonly name = 'UnmetSpecError';
  readonly exitCode = 1;
}

/** A file, a flag or a value is wrong. */
export class InputError extends LiftgenError {
  override readonly name = 'InputError';
  readonly exitCode = 2;
}

/** A tool that was asked for is not installed. */
export class MissingToolError extends LiftgenError {
  override readonly name = 'MissingToolError';
  readonly exitCode = 3;
}
