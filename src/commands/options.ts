import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';

/** Ways to follow and to stop a long call. */
export interface Hooks {
  /** Warnings, and what is being done now. */
  readonly onMessage?: (message: string) => void;
  readonly signal?: AbortSignal;
}

/** Throws if the call has been stopped. It goes between long synchronous work and the writing of its results. */
export async function checkpoint({ signal }: Hooks): Promise<void> {
  if (!signal) return;
  // A signal's handler runs when the event loop polls, and only two turns are sure to have a poll between them.
  await setImmediate();
  await setImmediate();
  signal.throwIfAborted();
}

export interface OutputOptions {
  /** The output folder; hdl-out/<name> if left out. */
  readonly out?: string;
}

export const folderFor = (name: string, { out }: OutputOptions): string => out ?? join('hdl-out', name);

export const messenger = ({ onMessage }: Hooks): ((message: string) => void) => onMessage ?? ((): void => undefined);
