// What Verilator's coverage.dat says about the RTL.

/** A place in the RTL that the stimuli did not reach. */
export interface Hole {
  readonly kind: 'line' | 'toggle';
  readonly line: number;
  /** The bit, or the kind of branch. */
  readonly name: string;
}

export interface Coverage {
  readonly file: string;
  /** Blocks and branches that ran. */
  readonly line: { readonly covered: number; readonly total: number };
  /** Bits that both rose and fell. */
  readonly toggle: { readonly covered: number; readonly total: number };
  readonly holes: readonly Hole[];
}

/** `files` gives each RTL file's path by the name of its copy. */
export function coverageIn(data: string, files: ReadonlyMap<string, string>): Coverage[] {
  const points = [...data.matchAll(/^C '(.*)' (\d+)$/gm)].map(([, text, count]) => {
    const keys = new Map(text.split('\x01').map((pair) => pair.split('\x02') as [string, string]));
    const name = keys.get('o') ?? '';
    const kind: Hole['kind'] = keys.get('page')?.startsWith('v_toggle') ? 'toggle' : 'line';
    // Older versions count a bit's changes either way in one point.
    const isCovered = Number(count) >= (kind === 'toggle' && !name.includes('->') ? 2 : 1);
    return { copy: keys.get('f'), isCovered, hole: { kind, line: Number(keys.get('l')), name } };
  });
  return [...files].map(([copy, file]) => {
    const own = points.filter((point) => point.copy === copy);
    const tally = (kind: Hole['kind']): Coverage['line'] => {
      const some = own.filter(({ hole }) => hole.kind === kind);
      return { covered: some.filter(({ isCovered }) => isCovered).length, total: some.length };
    };
    const holes = own.filter(({ isCovered }) => !isCovered).map(({ hole }) => hole);
    return { file, line: tally('line'), toggle: tally('toggle'), holes: holes.sort((a, b) => a.line - b.line) };
  });
}
