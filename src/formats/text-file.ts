import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder; check the path',
  EISDIR: 'it is a folder, and a file is needed',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file is in the way of the folder',
  EACCES: 'permission is denied; check who owns it',
  EPERM: 'permission is denied; check who owns it',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the system allows',
  ENAMETOOLONG: 'the name is too long',
};

/** What the system said about a path, as a message for the user. Any other error is passed on as it is. */
export function fileError(path: string, action: 'read' | 'write', error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  return new InputError(`${path}: cannot ${action} it: ${CAUSES[code] ?? code}`);
}

/** From a file's first bytes. What is no Unicode is taken as Windows-1252, in which instruments write µ and °. */
export function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length > 1 && bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  if (bytes.length > 1 && bytes[0] === 0 && bytes[1] !== 0) return 'utf-16be';
  // The bytes may end within a character.
  const hasMark = bytes.subarray(0, 3).equals(Buffer.from('\ufeff'));
  return hasMark || [0, 1, 2, 3].some((cut) => isUtf8(bytes.subarray(0, bytes.length - cut)))
    ? 'utf-8'
    : 'windows-1252';
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(path, 'read', error);
  }
}

/** Of a spec, a design or a manifest. A signal is read in pieces, and has no limit. */
const MAX_TEXT_BYTES = 2 ** 22;

function checkSize(path: string, mostBytes: number): void {
  let size: number;
  try {
    size = statSync(path).size;
  } catch (error) {
    throw fileError(path, 'read', error);
  }
  if (size > mostBytes)
    throw new InputError(
      `${path}: a file of this kind may have at most ${mostBytes} bytes; check that it is the right one`,
    );
}

/** With plain line ends, minus signs and spaces. */
export const tidied = (text: string): string =>
  text.replace(/\r\n?/g, '\n').replaceAll('\u2212', '-').replaceAll('\u00a0', ' ');

/** A file's text with plain line ends and minus signs, from UTF-8, UTF-16 or Windows-1252. */
export function readText(path: string, mostBytes = MAX_TEXT_BYTES): string {
  checkSize(path, mostBytes);
  const bytes = readBytes(path);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: this is not a text file; save it as UTF-8`);
  return tidied(text);
}

/** Users' text inside a one-line message. */
export function quoted(text: string): string {
  const shown = JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
  return shown.replace(/[\u007f-\u009f]/g, '?');
}
