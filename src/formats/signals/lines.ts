import { InputError } from '../../errors.js';
import { encodingOf, tidied } from '../text-file.js';
import { readAt } from './bytes.js';

const READ_BYTES = 65_536;
const LONGEST_LINE = 2 ** 24;

/** A text file's lines, some at a time, tidied as `readText` would. */
export function* linesOf(path: string): Generator<string[]> {
  const decoder = new TextDecoder(encodingOf(readAt(path, 0, READ_BYTES)));
  let open = '';
  let heldBack = '';
  for (let at = 0, isLast = false; !isLast; at += READ_BYTES) {
    const bytes = readAt(path, at, READ_BYTES);
    isLast = bytes.length < READ_BYTES;
    const text = heldBack + decoder.decode(bytes, { stream: !isLast });
    if (text.includes('\0')) {
      throw new InputError(
        `${path}: this is not text, WAV or NumPy; convert it, or if it is bare samples give their type, as in --raw s16le`,
      );
    }
    // The line feed of a CRLF may be in the next read.
    heldBack = !isLast && text.endsWith('\r') ? '\r' : '';
    const lines = tidied(text.slice(0, text.length - heldBack.length)).split('\n');
    lines[0] = open + lines[0];
    if (lines[0].length > LONGEST_LINE)
      throw new InputError(`${path}: a line is longer than ${LONGEST_LINE} characters; give each sample a line`);
    open = isLast ? '' : (lines.pop() ?? '');
    yield lines;
  }
}
