// Figures in words, for summaries of every kind of bank.

export const samplesText = (count: number): string => `${count} ${count === 1 ? 'sample' : 'samples'}`;

export const phaseText = (isLinear: boolean): string => (isLinear ? 'linear' : 'not linear');

export const depthText = (decibels: number, endless = 'exact'): string =>
  decibels === Infinity ? endless : Number.isFinite(decibels) ? `${decibels.toFixed(2)} dB` : 'not measured';

/** The least and the most of the finite ones. */
export function spreadText(values: readonly number[], digits: number): string {
  const finite = values.filter(Number.isFinite);
  return [...new Set([Math.min(...finite), Math.max(...finite)].map((value) => value.toFixed(digits)))].join(' to ');
}

/** `leaks` are by degree, and `order` is how many of them would be zero without quantising. */
export function leakVerdict(leaks: readonly number[], order?: number): string {
  const exact = [...leaks, 1].findIndex((leak) => leak > 0);
  const lost = leaks
    .slice(exact, order ?? exact + 1)
    .map((leak, i) => `${Number(leak.toPrecision(2))} of degree ${exact + i}`);
  return [
    ...(exact > 0
      ? [`The details cancel ${exact === 1 ? 'DC' : `polynomials up to degree ${exact - 1}`} exactly.`]
      : []),
    ...(lost.length > 0 ? [`${exact > 0 ? 'They' : 'The details'} leak ${lost.join(', ')}.`] : []),
  ].join(' ');
}
