// npm run bench [-- NAME... [FILE] [--write]]: prints the named benchmarks, or all of them, as Markdown. With --write it
// also puts them into the manual.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { benchAccuracy } from './accuracy.js';
import { benchChoices, benchCircuits } from './circuits.js';
import { benchCommands } from './commands.js';
import { benchCoverage } from './coverage.js';
import { benchImageExamples, benchImages } from './images.js';
import { benchLimits } from './limits.js';
import { benchMcm } from './mcm.js';
import { benchMutation } from './mutation/main.js';
import { PAGE, withFigures } from './page.js';
import { benchParts } from './parts.js';
import { benchCases, benchCores, benchFamilies, benchRandom, benchSeeds } from './search.js';
import { benchPipelining, benchSynthesis } from './synthesis.js';
import { benchExamples, benchRandomLadders, benchTargets } from './targets.js';
import { benchThroughput } from './throughput.js';
import { benchTrees } from './trees.js';
import { benchWavelets } from './wavelets.js';

const args = process.argv.slice(2);
const reference = args.find((arg) => arg.endsWith('.json'));

const BENCHMARKS: Record<string, () => string | Promise<string>> = {
  commands: benchCommands,
  cases: benchCases,
  families: benchFamilies,
  cores: benchCores,
  seeds: benchSeeds,
  parts: benchParts,
  random: benchRandom,
  trees: benchTrees,
  wavelets: benchWavelets,
  circuits: benchCircuits,
  choices: benchChoices,
  accuracy: benchAccuracy,
  synthesis: benchSynthesis,
  'random-ladders': benchRandomLadders,
  examples: benchExamples,
  targets: benchTargets,
  pipelining: benchPipelining,
  throughput: benchThroughput,
  limits: benchLimits,
  coverage: benchCoverage,
  mutation: benchMutation,
  images: benchImages,
  'image-examples': benchImageExamples,
  mcm: () => benchMcm(reference),
};

const names = args.filter((arg) => arg !== reference && arg !== '--write');
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
  const figures = await BENCHMARKS[name]();
  console.log(`
${figures}`);
  if (args.includes('--write')) writeFileSync(PAGE, withFigures(readFileSync(PAGE, 'utf8'), name, figures));
}
