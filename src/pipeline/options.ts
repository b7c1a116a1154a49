import { join } from 'node:path';

/** Ways to follow and to stop a long call. */
export interface Hooks {
  /** Warnings, and what is being done now. */
  readonly onMessage?: (message: string) => void;
  readonly signal?: AbortSignal;
}

export interface OutputOptions {
  /** The output folder; hdl-out/<name> if left out. */
  readonly out?: string;
}

export const folderFor = (name: string, { out }: OutputOptions): string => out ?? join('hdl-out', name);

export const messenger = ({ onMessage }: Hooks): ((message: string) => void) => onMessage ?? ((): void => undefined);
