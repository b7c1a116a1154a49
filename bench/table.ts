export type Cell = string | number;

/** A Markdown table under a heading, with every column but the first set right. */
export function section(title: string, header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const lines = [header, header.map((_, column) => (column === 0 ? '---' : '--:')), ...rows];
  return `### ${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`;
}

/** Measurements run one at a time, or they would share the cores. */
export async function inTurn<T, R>(items: readonly T[], measure: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await measure(item));
  return results;
}
