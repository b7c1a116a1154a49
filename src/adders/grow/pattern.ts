// A sum of taps as shifted copies of patterns, each pattern being one adder over two copies of smaller ones.

/** The weights that one node gives to neighbouring samples: whole, not all even, and the first positive. */
export interface Pattern {
  /** Ascending from 0. Later positions are newer samples. */
  readonly offsets: readonly number[];
  readonly weights: readonly number[];
  /** The last offset. */
  readonly span: number;
  /** 1 if it reads the same backwards, -1 if it does so negated, else 0. */
  readonly parity: number;
  /** Adders in a row from the newest sample. */
  readonly depth: number;
  /** Absent for the input itself. */
  readonly parts: readonly [Copy, Copy] | undefined;
}

/** A pattern times plus or minus a power of two, with its first weight at position `at`. */
export interface Copy {
  readonly pattern: Pattern;
  readonly scale: number;
  readonly at: number;
}

export const INPUT: Pattern = { offsets: [0], weights: [1], span: 0, parity: 1, depth: 0, parts: undefined };

function parityOf(offsets: readonly number[], weights: readonly number[]): number {
  const last = weights.length - 1;
  const parity = weights[last] === weights[0] ? 1 : -1;
  for (let k = 0; 2 * k <= last; k++) {
    if (weights[last - k] !== parity * weights[k] || offsets[k] + offsets[last - k] !== offsets[last]) return 0;
  }
  return parity;
}

/** The sum of two copies as one; undefined if an end cancels, since the node would then need samples beyond its own. */
export function join(a: Copy, b: Copy): Copy | undefined {
  const p = a.pattern;
  const q = b.pattern;
  const at = Math.min(a.at, b.at);
  const end = Math.max(a.at + p.span, b.at + q.span);
  const unit = Math.min(Math.abs(a.scale), Math.abs(b.scale));
  const offsets: number[] = [];
  const weights: number[] = [];
  let bits = 0;
  for (let i = 0, j = 0; i < p.offsets.length || j < q.offsets.length;) {
    const fromA = i < p.offsets.length ? a.at + p.offsets[i] : end + 1;
    const fromB = j < q.offsets.length ? b.at + q.offsets[j] : end + 1;
    const position = Math.min(fromA, fromB);
    let weight = 0;
    if (fromA === position) weight += (a.scale / unit) * p.weights[i++];
    if (fromB === position) weight += (b.scale / unit) * q.weights[j++];
    if (weight === 0 && (position === at || position === end)) return undefined;
    if (weight === 0) continue;
    offsets.push(position - at);
    weights.push(weight);
    bits |= weight;
  }
  const common = Math.sign(weights[0]) * Math.abs(bits & -bits);
  for (let k = 0; k < weights.length; k++) weights[k] /= common;
  const scale = common * unit;
  const depth = 1 + Math.max(a.at + p.span === end ? p.depth : 0, b.at + q.span === end ? q.depth : 0);
  const parts = [
    { pattern: p, scale: a.scale / scale, at: a.at - at },
    { pattern: q, scale: b.scale / scale, at: b.at - at },
  ] as const;
  return { pattern: { offsets, weights, span: end - at, parity: parityOf(offsets, weights), depth, parts }, scale, at };
}

/** The two copies that a copy's own adder adds. */
export const partsOf = ({ pattern, scale, at }: Copy): Copy[] =>
  (pattern.parts ?? []).map((part) => ({ pattern: part.pattern, scale: part.scale * scale, at: part.at + at }));

/** The copy read backwards, position p going to `last` − p. */
export function mirroredCopy(copy: Copy, last: number): Copy {
  const { pattern, scale, at } = copy;
  if (pattern.parity !== 0) return { pattern, scale: scale * pattern.parity, at: last - at - pattern.span };
  const [a, b] = partsOf(copy);
  return join(mirroredCopy(a, last), mirroredCopy(b, last)) as Copy;
}

export const patternKey = ({ offsets, weights }: Pattern): string => `${weights.join()}@${offsets.join()}`;

/** The distinct patterns that these need, parts first, without the input. */
export function patternsIn(roots: readonly Pattern[]): Pattern[] {
  const found = new Map<string, Pattern>();
  const visit = (pattern: Pattern): void => {
    const key = patternKey(pattern);
    if (!pattern.parts || key === patternKey(INPUT) || found.has(key)) return;
    for (const part of pattern.parts) visit(part.pattern);
    // A part may equal the whole, and is then the cheaper way to it.
    if (!found.has(key)) found.set(key, pattern);
  };
  roots.forEach(visit);
  return [...found.values()];
}
