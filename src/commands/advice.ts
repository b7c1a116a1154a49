// Advice for a spec that cannot be met. A change is shown only once a search of the changed spec has found a design.
import { InputError, UnmetSpecError } from '../errors.js';
import type { Source } from '../formats/source.js';
import { MissedDemandsError, type Change, type Remedy } from '../ladder/remedy.js';

/** Each trial may take as long as the search that failed. */
const MAX_TRIALS = 12;
/** Times that one remedy is strengthened by what its own trial proposes. */
const MAX_ROUNDS = 5;

/** Searches the changed spec, and throws as a search does if it finds nothing. */
export type Trial = (changed: Source, remedy: Remedy) => Promise<unknown>;

function withValue(data: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(data)) return data.with(Number(key), withValue(data[Number(key)], rest, value));
  const { [key]: old, ...others } = (data ?? {}) as Record<string, unknown>;
  const changed = withValue(old, rest, value);
  return changed === undefined ? others : { ...others, [key]: changed };
}

const changedSource = (source: Source, remedy: Remedy): Source => ({
  ...source,
  data: remedy.reduce((data, { key, value }) => withValue(data, key.match(/\w+/g) ?? [], value), source.data),
});

function describeChange({ verb, key, value }: Change): string {
  if (value === undefined) return `${verb} ${key}`;
  const text = typeof value === 'object' ? `[${value.join(', ')}]` : `${value}`;
  // The delay is one that serves, and seldom the least that does.
  if (verb === 'raise' && key.endsWith('.maxDelay')) return `raise ${key} (${text} is enough)`;
  return `${verb} ${key}${key === 'hardware.maxAdderDepth' ? ' (or --max-depth)' : ''} to ${text}`;
}

const describeRemedy = (remedy: Remedy): string => remedy.map(describeChange).join(', and ');

const changesKey = (remedy: Remedy, key: string): boolean => remedy.some((change) => change.key === key);

const combined = (first: Remedy, second: Remedy): Remedy => [
  ...first.map((change) => second.find(({ key }) => key === change.key) ?? change),
  ...second.filter(({ key }) => !changesKey(first, key)),
];

class Adviser {
  /** By remedy: undefined if it works, and otherwise what the failed search proposed in its turn. */
  private readonly outcomes = new Map<string, readonly Remedy[] | undefined>();

  constructor(
    private readonly source: Source,
    private readonly trial: Trial,
    private readonly say: (message: string) => void,
  ) {}

  /** The remedy, or a stronger one, that works. It takes on other keys only if `mayAddKeys`. */
  async strengthened(first: Remedy, mayAddKeys: boolean): Promise<Remedy | undefined> {
    let remedy = first;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const proposed = await this.outcomeOf(remedy);
      if (!proposed) return remedy;
      const own = proposed.find((next) => next.every(({ key }) => changesKey(remedy, key)));
      const next = own ?? (mayAddKeys ? proposed.at(0) : undefined);
      if (!next) return undefined;
      remedy = combined(remedy, next);
    }
    return undefined;
  }

  private async outcomeOf(remedy: Remedy): Promise<readonly Remedy[] | undefined> {
    const text = describeRemedy(remedy);
    if (this.outcomes.has(text)) return this.outcomes.get(text);
    if (this.outcomes.size === MAX_TRIALS) return [];
    // The change is not named, since a reader would take it for advice.
    this.say(`The spec was not met; trying change ${this.outcomes.size + 1} to it`);
    try {
      await this.trial(changedSource(this.source, remedy), remedy);
      this.outcomes.set(text, undefined);
    } catch (error) {
      if (!(error instanceof UnmetSpecError || error instanceof InputError)) throw error;
      this.outcomes.set(text, error instanceof MissedDemandsError ? error.remedies : []);
    }
    return this.outcomes.get(text);
  }
}

/** The lines that follow an error's message. */
export async function adviceFor(
  source: Source,
  proposed: readonly Remedy[],
  trial: Trial,
  say: (message: string) => void,
): Promise<string[]> {
  if (proposed.length === 0) return [];
  const adviser = new Adviser(source, trial, say);
  const working: Remedy[] = [];
  for (const remedy of proposed) {
    const found = await adviser.strengthened(remedy, false);
    if (found) working.push(found);
  }
  // Where several demands are out of reach, no change of one key helps.
  for (const remedy of proposed) {
    const found = working.length === 0 && (await adviser.strengthened(remedy, true));
    if (found) working.push(found);
  }
  if (working.length === 0) return ['None of the changes that were tried gave a design; ease several demands at once.'];
  const lines = [...new Set(working.map(describeRemedy))];
  return ['Do one of these; each was tried, and gave a design:', ...lines.map((line) => `  ${line}`)];
}
