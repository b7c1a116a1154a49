// What the command line's main thread and the thread of a synchronous command share.
import type { Leftover } from '../../formats/leftovers.js';
import type { CommandOutcome } from '../terminal.js';

/** The synchronous commands that write files. Each takes its options last. */
export const JOBS = {
  analyze: async () => (await import('../../commands/analyze.js')).analyze,
  emit: async () => (await import('../../commands/emit.js')).emit,
  export: async () => (await import('../../commands/export.js')).exportCoefficients,
  run: async () => (await import('../../commands/run.js')).run,
  runInverse: async () => (await import('../../commands/run-inverse.js')).runInverse,
};

export type JobName = keyof typeof JOBS;

/** The values of the shared word. Only a thread that is `stoppable` may be ended. */
export const STATE = { stoppable: 0, shielded: 1, committed: 2, stopped: 3 } as const;

export interface Job {
  readonly name: JobName;
  readonly args: readonly string[];
  readonly options: object;
  readonly state: Int32Array;
}

/** A `refusal` is a LiftgenError, whose class would not survive the copy between threads. */
export type Message =
  | { readonly kind: 'message'; readonly text: string }
  | { readonly kind: 'leftovers'; readonly leftovers: readonly Leftover[] }
  | { readonly kind: 'result'; readonly result: CommandOutcome }
  | { readonly kind: 'refusal'; readonly text: string; readonly exitCode: number };
