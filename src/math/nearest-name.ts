// The known name that a mistyped one was meant to be.
import { distance } from 'fastest-levenshtein';

/** The share of a name's characters that a slip may change. */
const MAX_CHANGED_SHARE = 0.3;
/** A shorter word is part of too many names to say which was meant. */
const MIN_PART_LENGTH = 4;

const bare = (name: string): string => name.toLowerCase().replace(/[\s_/-]/g, '');

const sortedLetters = (name: string): string => [...name].sort().join('');

function isSlip(given: string, name: string): boolean {
  const changes = distance(given, name);
  const isTransposed = changes === 2 && sortedLetters(given) === sortedLetters(name);
  return isTransposed || changes <= Math.max(1, MAX_CHANGED_SHARE * Math.max(given.length, name.length));
}

/** A name that is near to the given one, or holds it, as inputWidth holds width. Undefined if there is none. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  const text = bare(given);
  const holdsIt = (name: string): boolean => text.length >= MIN_PART_LENGTH && bare(name).includes(text);
  const candidates = names.filter((name) => holdsIt(name) || isSlip(text, bare(name)));
  // A slip in the first letter is the least likely, so it loses a tie.
  const remoteness = (name: string): number => distance(text, bare(name)) + (bare(name)[0] === text[0] ? 0 : 0.5);
  const [nearest] = candidates.sort((a, b) => remoteness(a) - remoteness(b));
  // Where several names hold a word, the first is the most used.
  return nearest === undefined || isSlip(text, bare(nearest)) ? nearest : names.find(holdsIt);
}
