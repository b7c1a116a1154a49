// The contents of a memory: the files of Verilog's $readmemh and $readmemb, Vivado's .mem, and Xilinx's .coe.
// Words follow each other however they are spread over lines, and several channels take turns.
import { InputError } from '../../errors.js';
import { readCoe } from '../coe.js';
import { quoted, readText } from '../text-file.js';
import { linesOf } from './lines.js';
import { gathered, type Recording, type Rows } from './recording.js';
import { commentNotation } from './stated-radix.js';
import type { TextSetting } from './table.js';
import { wordReader, type Notation, type WordReader } from './words.js';

/** Some words, and the line of each. */
interface Words {
  readonly texts: string[];
  readonly lines: number[];
}

const MAX_COE_BYTES = 2 ** 28;
const FIRST_WORDS = 200;

function* wordsOf(path: string): Generator<Words> {
  let line = 0;
  let commentFrom = 0;
  let count = 0;
  let digits = 0;
  let start: number | undefined;
  for (const lines of linesOf(path)) {
    const words: Words = { texts: [], lines: [] };
    for (const text of lines) {
      line++;
      const uncommented = (commentFrom ? `/*${text}` : text)
        .replace(/\/\*.*?\*\/|(\/\/|#|%).*/g, ' ')
        .replaceAll('\x1a', ' ');
      const [code, ...unclosed] = uncommented.split('/*');
      commentFrom = unclosed.length > 0 ? commentFrom || line : 0;
      for (const word of code.match(/\S+/g) ?? []) {
        if (!/^@[\da-f_]{1,16}$/i.test(word)) {
          words.texts.push(word);
          words.lines.push(line);
          digits = word.length;
          count++;
          continue;
        }
        const address = parseInt(word.slice(1).replaceAll('_', ''), 16);
        start ??= count === 0 ? address : 0;
        // Vivado counts bytes, and Verilog words.
        if (address - start !== count && address - start !== (count * digits) / 2)
          throw new InputError(
            `${path}:${line}: ${quoted(word)} does not follow the ${count} words before it; fill the gap`,
          );
      }
    }
    yield words;
  }
  if (commentFrom)
    throw new InputError(`${path}:${commentFrom}: a comment opens here and never closes; end it with */`);
}

function recordingOf(
  path: string,
  words: () => Iterable<Words>,
  stated: Notation,
  channels: number,
  { settingFor, warn }: TextSetting,
): Recording {
  const notes: string[] = [];
  const setting = settingFor(stated, notes);
  if (notes.length > 0) warn(`${path}: note: ${notes.join('; ')}`);
  function* rows(): Generator<Rows> {
    let read: WordReader | undefined;
    let held: Words = { texts: [], lines: [] };
    for (const some of words()) {
      const texts = held.texts.concat(some.texts);
      const lines = held.lines.concat(some.lines);
      const end = texts.length - (texts.length % channels);
      held = { texts: texts.splice(end), lines: lines.splice(end) };
      if (end === 0) continue;
      const reader = (read ??= wordReader(setting, texts.slice(0, FIRST_WORDS)));
      const place = (i: number): string => `${path}:${lines[i]}`;
      const values = texts.map((text, i) => {
        const value = reader(text);
        if (typeof value === 'string') throw new InputError(`${place(i)}: ${value}`);
        return value;
      });
      yield { values: gathered(values, place), place };
    }
    if (held.texts.length > 0)
      throw new InputError(
        `${path}:${held.lines[0]}: the last words are too few for the design's ${channels} channels; add some`,
      );
  }
  return { channels, channelWord: 'channel', rows };
}

export const openMemory = (path: string, stated: Notation, channels: number, setting: TextSetting): Recording =>
  recordingOf(path, () => wordsOf(path), stated, channels, setting);

export function openCoe(path: string, channels: number, setting: TextSetting): Recording {
  const text = readText(path, MAX_COE_BYTES);
  const { words, radix, bits } = readCoe(text, path, 'samples');
  const own = commentNotation(text.split('\n', 10).filter((line) => line.startsWith(';')));
  const all = { texts: words.map((word) => word.text), lines: words.map((word) => word.line) };
  return recordingOf(path, () => [all], { ...own, radix, bits: bits ?? own.bits }, channels, setting);
}
