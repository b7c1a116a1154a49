// Variables as MATLAB and Octave print them on the console, and as Octave's `save` writes them.
import { InputError } from '../../../errors.js';
import { UNIT, type Precise } from '../../../math/precise.js';
import { quoted } from '../../text-file.js';
import { coefficientOf } from '../numbers.js';
import { filtersOfMatrix, coefficientAt, type CoefficientText, type LayoutReader } from './layout.js';

interface Variable {
  readonly name: string;
  readonly place: string;
  readonly rows: Precise[][];
  /** The row that the next line goes on with. */
  next: number;
  factor: Precise;
  count?: number;
}

const OPENING = /^([A-Za-z][\w.{}()]*) =(?: +(\S+))?$/;
const SAVED_NAME = /^# name: (.*)$/;
/** A wide matrix is printed in pieces, each under such a line. */
const COLUMNS = /^Columns? \d+( (through|and) \d+)?:?$/;
const COMMON_FACTOR = /^(\S+) +\*$/;

function variablesIn({ path, lines, note }: CoefficientText): Variable[] {
  const variables: Variable[] = [];
  for (const [i, line] of lines.map((own) => own.trim()).entries()) {
    const place = `${path}:${i + 1}`;
    const [, name, scalar] = OPENING.exec(line) ?? SAVED_NAME.exec(line) ?? [];
    const [, field, value] = /^# (type|rows|columns): (.*)$/.exec(line) ?? [];
    const [, factor] = COMMON_FACTOR.exec(line) ?? [];
    const variable = variables.at(-1);
    if (name !== undefined) {
      variables.push({ name, place, rows: scalar ? [[coefficientAt(scalar, place)]] : [], next: 0, factor: UNIT });
    } else if (field === 'type' && !/^(float )?(matrix|scalar)$/.test(value)) {
      throw new InputError(`${place}: ${quoted(value)} is no plain matrix; save the filters alone, as double`);
    } else if (/^(>>|octave:\d+>)/.test(line)) note(`the command in line ${i + 1} is skipped`);
    else if (field && field !== 'type' && variable) variable.count = (variable.count ?? 1) * Number(value);
    else if (line === '' || /^[#%]/.test(line)) continue;
    else if (!variable)
      throw new InputError(`${place}: ${quoted(line)} belongs to no variable; delete it, or start it with %`);
    else if (COLUMNS.test(line)) variable.next = 0;
    else if (factor) variable.factor = coefficientAt(factor, place);
    else {
      const row = (variable.rows[variable.next++] ??= []);
      for (const word of line.split(/\s+/)) row.push((coefficientAt(word, place) * variable.factor) / UNIT);
    }
  }
  return variables;
}

export const variables: LayoutReader = (text) => {
  const lines = text.lines.map((line) => line.trim());
  const isNumbers = (line: string): boolean => line.split(/\s+/).every((word) => coefficientOf(word) !== undefined);
  const isPrinted = (line: string, i: number): boolean => {
    const next = lines.slice(i + 1).find((own) => own !== '') ?? '';
    return (
      OPENING.test(line) && line.endsWith('=') && (isNumbers(next) || COLUMNS.test(next) || COMMON_FACTOR.test(next))
    );
  };
  const isSaved = lines.some((line) => SAVED_NAME.test(line)) && lines.some((line) => line.startsWith('# type: '));
  if (!isSaved && !lines.some(isPrinted)) return undefined;
  return variablesIn(text).flatMap(({ name, place, rows, count }) => {
    const found = rows.flat().length;
    if (found === 0 || found !== (count ?? found))
      throw new InputError(`${place}: ${name} has ${found} numbers, and should have ${count ?? 'some'}; save it again`);
    return filtersOfMatrix(name, place, rows, text.note);
  });
};
