// node scripts/readme-plot.js [FILE]: draws the README's response plot. The project must be built.
import { writeFileSync } from 'node:fs';
import { parseDesign } from '../dist/formats/design-file.js';
import { readSource } from '../dist/formats/source.js';
import { chartSvg } from '../dist/report/page/chart.js';
import { levelPlots } from '../dist/report/page/plots.js';

const [low, high] = levelPlots(parseDesign(readSource('examples/designs/lowdelay.json'), console.error));
const svg = await chartSvg({
  ...low.chart,
  mask: undefined,
  series: [...low.chart.series, ...high.chart.series],
  shape: 'wide',
});
writeFileSync(process.argv[2] ?? 'docs/response.svg', `${svg}\n`);
