// The statements of a Xilinx .coe file, as UG896 and the FIR Compiler's guide (PG149) describe them.
import { InputError } from '../errors.js';
import { quoted } from './text-file.js';

export interface CoeWord {
  readonly text: string;
  readonly line: number;
}

export interface Coe {
  readonly words: readonly CoeWord[];
  readonly radix: 2 | 10 | 16;
  readonly bits?: number;
  /** The keywords that say nothing of the data. */
  readonly unused: readonly string[];
}

const DATA_KEYS = ['coefdata', 'memory_initialization_vector'];
const RADIX_KEYS = ['radix', 'memory_initialization_radix'];
const WIDTH_KEYS = ['coefficient_width'];
const MAX_BITS = 128;

/** Each keyword's values. A semicolon ends them, and the rest of its line is a comment. */
function statementsOf(lines: readonly string[], path: string): Map<string, CoeWord[]> {
  const statements = new Map<string, CoeWord[]>();
  const secondStatement = new RegExp(`^\\s*\\w+\\s*=[^;]*;\\s*(${[...DATA_KEYS, ...WIDTH_KEYS].join('|')})\\s*=`, 'i');
  let open: CoeWord[] | undefined;
  for (const [i, whole] of lines.entries()) {
    const place = `${path}:${i + 1}`;
    // Files also put two statements on one line, against the rule.
    for (const line of secondStatement.test(whole) ? whole.split(/(?<=;)/) : [whole]) {
      const [code] = line.split(';');
      const [, key, values = code] = /^\s*(\w+)\s*=(.*)$/.exec(code) ?? [];
      if (key && statements.has(key.toLowerCase())) throw new InputError(`${place}: ${key} is given twice; keep one`);
      if (key) statements.set(key.toLowerCase(), (open = []));
      const words = values.split(/[\s,]+/).filter((text) => text !== '');
      if (!open && words.length > 0) {
        throw new InputError(
          `${place}: ${quoted(words[0])} follows no keyword; a semicolon ends the list or starts a comment`,
        );
      }
      for (const text of words) open?.push({ text, line: i + 1 });
      const isComment = /^\s*;\s*\S/.test(line);
      if (line.includes(';') && !isComment) open = undefined;
    }
  }
  const last = open?.at(-1);
  if (last)
    throw new InputError(
      `${path}:${last.line}: the list has no end, so the file may be cut short; end it with a semicolon`,
    );
  return statements;
}

/** `what` names the data in messages. */
export function readCoe(text: string, path: string, what: string): Coe {
  const statements = statementsOf(text.split('\n'), path);
  const valuesOf = (keys: readonly string[]): CoeWord[] => keys.flatMap((key) => statements.get(key) ?? []);
  const words = valuesOf(DATA_KEYS);
  const radix = valuesOf(RADIX_KEYS).at(0);
  const width = valuesOf(WIDTH_KEYS).at(0);
  if (words.length === 0) throw new InputError(`${path}: there are no ${what} here; write coefdata = 1, 2, 1;`);
  if (!radix || !['2', '10', '16'].includes(radix.text)) {
    const place = radix ? `${path}:${radix.line}` : path;
    throw new InputError(`${place}: the radix must be 2, 10 or 16; write radix = 10; before the data`);
  }
  const bits = width && radix.text !== '10' ? Number(width.text) : undefined;
  if (bits !== undefined && !(Number.isInteger(bits) && bits >= 1 && bits <= MAX_BITS))
    throw new InputError(`${path}:${width?.line}: coefficients must be 1 to ${MAX_BITS} bits wide`);
  const unused = [...statements.keys()].filter((key) => ![...DATA_KEYS, ...RADIX_KEYS, ...WIDTH_KEYS].includes(key));
  return { words, radix: Number(radix.text) as Coe['radix'], bits, unused };
}
