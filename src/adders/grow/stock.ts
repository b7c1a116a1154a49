// What a half-built sum can add next. Addition is associative, so any of its copies can be grouped into a pattern of
// their own at no cost, and that pattern used again for one adder. This is how sums come to be shared across delays.
import { INPUT, join, patternKey, mirroredCopy, patternsIn, type Copy, type Pattern } from './pattern.js';

/** A pattern that is free to use. If it groups some of the sum's copies, using it replaces them by `group`. */
export interface Offer {
  readonly pattern: Pattern;
  readonly members: readonly Copy[];
  readonly group: Copy | undefined;
}

export interface Rules {
  readonly symmetric: boolean;
  readonly maxSpan: number;
  readonly maxDepth: number;
}

const NONE: readonly Copy[] = [];
/** Groups are any pair, and up to this many copies that came one after another. */
const LONGEST_RUN = 4;

const plainOffer = (pattern: Pattern): Offer => ({ pattern, members: NONE, group: undefined });

/** With symmetric taps a pattern's mirror image is built too. */
const offersOf = (pattern: Pattern, { symmetric }: Rules): Offer[] =>
  symmetric && pattern.parity === 0
    ? [plainOffer(pattern), plainOffer(mirroredCopy({ pattern, scale: 1, at: 0 }, pattern.span).pattern)]
    : [plainOffer(pattern)];

function sharesMember(a: readonly Copy[], b: readonly Copy[]): boolean {
  for (const member of a) if (b.includes(member)) return true;
  return false;
}

/** A copy that makes, with this one, a pattern that is its own mirror image and so serves both halves. */
function partnerOf(
  copies: readonly Copy[],
  skipped: readonly Copy[],
  pattern: Pattern,
  scale: number,
  at: number,
): Copy | undefined {
  if (pattern.parity === 0) return undefined;
  let partner: Copy | undefined;
  for (const other of copies) {
    const isConcentric = 2 * other.at + other.pattern.span === 2 * at + pattern.span;
    const isEqual = other.pattern === pattern && Math.abs(other.scale) === Math.abs(scale);
    if (!(isConcentric ? other.pattern.parity === pattern.parity : isEqual) || skipped.includes(other)) continue;
    if (isConcentric) return other;
    partner = other;
  }
  return partner;
}

/** A sum's copies and its offers. Most stocks are never asked for their offers, so those are made on demand. */
export class Stock {
  private constructor(
    private readonly rules: Rules,
    readonly copies: readonly Copy[],
    readonly adders: number,
    private known: readonly Offer[] | undefined,
    private readonly parent: Stock | undefined,
    /** The parent's copies that became parts of patterns, and those patterns. */
    private readonly taken: readonly Copy[],
    private readonly made: readonly Pattern[],
  ) {}

  /** A sum of the kept copies that has paid for some more patterns. */
  static of(kept: readonly Copy[], paid: readonly Pattern[], rules: Rules): Stock {
    const needed = patternsIn([...kept.map((copy) => copy.pattern), ...paid]);
    const built = patternsIn(needed.flatMap((pattern) => offersOf(pattern, rules)).map((offer) => offer.pattern));
    const offers = new Map([INPUT, ...built].map((pattern) => [patternKey(pattern), plainOffer(pattern)]));
    return kept.reduce(
      (stock, { pattern, scale, at }) => stock.with(offers.get(patternKey(pattern)) ?? plainOffer(pattern), scale, at),
      new Stock(rules, [], built.length, [...offers.values()], undefined, NONE, []),
    );
  }

  /** The adders that one more copy takes; `with` may find a saving beyond this. */
  priceOf({ pattern, members, group }: Offer, scale: number, at: number): number {
    if (!this.rules.symmetric) return 1;
    const partner =
      partnerOf(this.copies, members, pattern, scale, at) ?? (group && partnerOf([group], NONE, pattern, scale, at));
    return partner ? 1 : 2;
  }

  with({ pattern, members, group }: Offer, scale: number, at: number): Stock {
    const { rules } = this;
    let copies = group ? [...this.copies.filter((copy) => !members.includes(copy)), group] : this.copies.slice();
    let copy: Copy = { pattern, scale, at };
    let adders = this.adders + (rules.symmetric ? 2 : 1);
    let taken = members;
    let made = group ? [pattern] : [];
    while (rules.symmetric) {
      const partner = partnerOf(copies, NONE, copy.pattern, copy.scale, copy.at);
      const both = partner && join(partner, copy);
      if (!both || both.pattern.depth > rules.maxDepth) break;
      copies = copies.filter((other) => other !== partner);
      copy = both;
      adders = adders - 1;
      taken = [...taken, partner];
      made = [...made, both.pattern];
    }
    copies.push(copy);
    return new Stock(rules, copies, adders, undefined, this, taken, made);
  }

  get offers(): readonly Offer[] {
    return (this.known ??= this.gatherOffers(this.parent as Stock));
  }

  private gatherOffers(parent: Stock): Offer[] {
    const { copies, taken, rules } = this;
    const offers =
      taken.length > 0 ? parent.offers.filter(({ members }) => !sharesMember(members, taken)) : parent.offers.slice();
    for (const pattern of this.made) offers.push(...offersOf(pattern, rules));
    const offer = (a: Copy, b: Copy, members: readonly Copy[]): Copy | undefined => {
      const span = Math.max(a.at + a.pattern.span, b.at + b.pattern.span) - Math.min(a.at, b.at);
      const group = span <= rules.maxSpan ? join(a, b) : undefined;
      if (!group || group.pattern.depth > rules.maxDepth) return undefined;
      offers.push({ pattern: group.pattern, members, group });
      return group;
    };
    const last = copies.length - 1;
    let run: Copy | undefined;
    for (let fresh = last; fresh >= 0 && !parent.copies.includes(copies[fresh]); fresh--) {
      for (let other = 0; other < fresh; other++) {
        const pair = offer(copies[other], copies[fresh], [copies[other], copies[fresh]]);
        if (other === last - 1) run = pair;
      }
    }
    for (let from = last - 2; run && from >= 0 && last - from < LONGEST_RUN; from--) {
      run = offer(copies[from], run, copies.slice(from));
    }
    return offers;
  }
}
