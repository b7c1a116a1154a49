import type { Command } from 'commander';
import { toJson } from '../formats/json.js';
import type { RunResult } from '../pipeline/run.js';
import { example, jsonOption } from './flags.js';
import { say } from './terminal.js';

/** A row for each index, and a column for each band that has a sample there. */
function asColumns({ bands }: RunResult): string {
  const first = Math.min(...bands.map((band) => band.first ?? 0));
  const end = Math.max(...bands.map((band) => (band.first ?? 0) + band.samples.length));
  const rows = Array.from({ length: end - first }, (_, k) => [
    first + k,
    ...bands.map((band) => band.samples[first + k - (band.first ?? 0)]),
  ]);
  return [['n', ...bands.map((band) => band.name)], ...rows].map((row) => `${row.join(',')}\n`).join('');
}

export function addRun(program: Command): void {
  program
    .command('run')
    .description("print the golden model's bands for a signal, as CSV or JSON")
    .argument('<design>', 'a design file')
    .requiredOption('--input <FILE>', 'the signal: one whole number a line')
    .addOption(jsonOption())
    .addHelpText('after', example('run examples/legall.json --input examples/signal.txt --json'))
    .action(async (design: string, { input, json }: { input: string; json?: boolean }) => {
      const { run } = await import('../pipeline/run.js');
      const result = run(design, input, { onMessage: say });
      process.stdout.write(json ? toJson(result) : asColumns(result));
    });
}
