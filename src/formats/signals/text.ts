// Sends a text file to the reader of tables or to that of memories.
import { InputError } from '../../errors.js';
import { dialectOf } from './dialect.js';
import { openCoe, openMemory } from './memory.js';
import type { Recording } from './recording.js';
import { isMarked, recordsOf } from './records.js';
import { commentNotation } from './stated-radix.js';
import { openTable, type TextSetting } from './table.js';
import type { WordSetting } from './words.js';

/** The records from which the layout is told. */
const HEAD_RECORDS = 200;

export interface TextOptions extends WordSetting {
  readonly channels: number;
  /** The user picks among the file's columns. */
  readonly isPicked: boolean;
}

/** However long the comments before them are. */
function headOf(path: string): (string | undefined)[] {
  const head: (string | undefined)[] = [];
  let filled = 0;
  for (const records of recordsOf(path)) {
    for (const record of records) {
      head.push(record);
      if (record?.trim() && !isMarked(record) && ++filled === HEAD_RECORDS) return head;
    }
  }
  return head;
}

export function openText(path: string, options: TextOptions, warn: (message: string) => void): Recording {
  const { channels, isPicked } = options;
  const settingFor: TextSetting['settingFor'] = (stated, notes) => {
    const radix = stated.radix ?? options.radix;
    const overruled =
      options.radix !== undefined && options.radix !== radix ? `, and not --radix ${options.radix}` : '';
    if (stated.radix !== undefined && (radix !== 10 || overruled) && stated.radix !== options.radix)
      notes.push(`the radix is ${radix}, as the file states${overruled}`);
    return {
      ...options,
      radix,
      bits: options.bits ?? stated.bits,
      isUnsigned: stated.isUnsigned ?? options.isUnsigned,
    };
  };
  const setting = { mayBeOneRow: channels === 1 && !isPicked, settingFor, warn };
  const head = headOf(path);
  const lines = head.filter((record) => record !== undefined);
  if (lines.some((line) => /^\s*(memory_initialization_radix|radix)\s*=\s*\d+\s*;/i.test(line)) || /\.coe$/i.test(path))
    return openCoe(path, channels, setting);
  if (/^:[\da-f]{10,}\s*$/i.test(lines[0] ?? ''))
    throw new InputError(`${path}: this is an Intel HEX file, whose bytes are no samples; save one word a line`);

  const stated = commentNotation(lines.filter(isMarked));
  const radix = stated.radix ?? options.radix;
  const isHex = radix === 16 || lines.some((line) => /^radix\s*-.*\bhex\b/i.test(line));
  const dialect = dialectOf(head, isHex);
  const hasMemorySyntax = lines.some((line) => /^\s*(@[\da-f]+\b|\/\*)/i.test(line));
  const isBareWords = (dialect.separator ?? ' ') === ' ' && dialect.headingLines.length === 0 && !isPicked;
  if (radix !== undefined && (hasMemorySyntax || (isBareWords && (radix !== 10 || stated.radix === 10))))
    return openMemory(path, stated, channels, setting);
  if (hasMemorySyntax && /^\s*@[\da-f]+\b/im.test(lines.join('\n')))
    throw new InputError(`${path}: it has the addresses of a memory file; give --radix 16 or --radix 2`);
  return openTable(path, dialect, {
    ...setting,
    settingFor: (own, notes) => settingFor({ ...stated, ...definedIn(own) }, notes),
  });
}

const definedIn = <T extends object>(object: T): Partial<T> =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as Partial<T>;
