import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { fileError } from '../text-file.js';

export function fileSize(path: string): number {
  try {
    const found = statSync(path);
    if (found.isFile()) return found.size;
    const kind = found.isDirectory() ? 'a folder' : 'a pipe or a device';
    throw new InputError(`${path}: cannot read it: it is ${kind}, and a file is needed`);
  } catch (error) {
    throw fileError(path, 'read', error);
  }
}

/** Fewer bytes only at the file's end. No descriptor stays open, so a reader may be dropped at any point. */
export function readAt(path: string, position: number, length: number): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    for (let got = 1; got > 0 && filled < length; filled += got)
      got = readSync(file, bytes, filled, length - filled, position + filled);
    return bytes.subarray(0, filled);
  } catch (error) {
    throw fileError(path, 'read', error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
