import { CATALOGUE } from '../families/wavelets/catalogue.js';
import { table } from '../report/table.js';

export interface ListResult {
  readonly wavelets: readonly {
    /** The name and its synonyms. N and M stand for whole numbers, and T for any number. */
    readonly names: readonly string[];
    readonly title: string;
    readonly range?: string;
    readonly example: string;
  }[];
  /** What the CLI prints. */
  readonly summary: string;
}

/** The catalogue of named wavelets. */
export function list(): ListResult {
  const wavelets = CATALOGUE.map(({ names, title, range, example }) => ({
    names,
    title,
    range,
    example: example ?? names[0],
  }));
  const rows = wavelets.flatMap(({ names: [name, ...synonyms], title, range, example }) => {
    const details = [range, example !== name && `such as ${example}`, ...synonyms.map((other) => `also ${other}`)];
    const line = details.filter(Boolean).join('; ');
    return [[name, title], ...(line === '' ? [] : [['', `  ${line}`]])];
  });
  return { wavelets, summary: table(rows).join('\n') };
}
