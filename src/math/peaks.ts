export interface Extremes {
  readonly least: number;
  readonly most: number;
}

/** The least and the most of a smooth curve of magnitudes, with a parabola through each turning point of its samples. */
export function curveExtremes(samples: Float64Array, from = 0, to = samples.length): Extremes {
  let least = Math.min(samples[from], samples[to - 1]);
  let most = Math.max(samples[from], samples[to - 1]);
  for (let i = from + 1; i < to - 1; i++) {
    const rise = samples[i] - samples[i - 1];
    const next = samples[i + 1] - samples[i];
    const value = rise * next < 0 ? Math.max(0, samples[i] - (rise + next) ** 2 / (8 * (next - rise))) : samples[i];
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return { least, most };
}
