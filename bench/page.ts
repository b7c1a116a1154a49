// The manual's page of figures. Each benchmark's tables stand between two marks, and the method around them is written by hand.
import { fileURLToPath } from 'node:url';

export const PAGE = fileURLToPath(new URL('../docs/benchmarks.md', import.meta.url));

const END = '<!-- end -->';

export function withFigures(page: string, benchmark: string, figures: string): string {
  const mark = `<!-- bench: ${benchmark} -->`;
  const start = page.indexOf(mark);
  const end = page.indexOf(END, start);
  if (start < 0 || end < 0) throw new Error(`docs/benchmarks.md has no ${mark} with an ${END} after it`);
  // A lone table stands under the page's own heading.
  const tables = figures.match(/^### /gm)?.length === 1 ? figures.replace(/^### .*\n\n/m, '') : figures;
  return `${page.slice(0, start)}${mark}\n\n${tables}\n\n${page.slice(end)}`;
}
