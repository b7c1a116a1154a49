import { InvalidArgumentError, Option, type Command } from 'commander';
import type { AnalyzeOptions } from '../commands/analyze.js';
import { example, inputOption, jsonOption, outOption, signalOptions, integerFlag, type JsonFlag } from './flags.js';
import { printOutcome } from './terminal.js';
import { callInThread } from './thread/call.js';

function decimal(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a number, 0 or more.');
}

export function addAnalyze(program: Command): void {
  const command = program
    .command('analyze')
    .description("show what fixed point costs: each word's range, each band's error, and the coefficients' loss")
    .argument('<design>', "a design file, or a wavelet's name")
    .addOption(inputOption('measure on this signal, instead of full-scale noise'));
  for (const option of signalOptions()) command.addOption(option);
  command
    .option('--min-snr-db <dB>', "the least ratio of a band's signal to its rounding error", decimal)
    .option('--max-error <steps>', "the most that a band's rounding error may be, in steps of the input", decimal)
    .option('--max-bits <N>', 'the most bits of a band', integerFlag(1, 100_000))
    .option('--max-adders <N>', 'the most adders in the analysis core', integerFlag(0, 10_000_000))
    .option('--tune', 'choose the preShift that meets those limits, and write the design as DIR/tuned.json')
    .addOption(new Option('--offsets <choice>', 'with --tune, the offsets to choose').choices(['half', 'least-bias']))
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText('after', example('analyze examples/legall.json --min-snr-db 100 --tune'))
    .action(async (design: string, options: AnalyzeOptions & JsonFlag) => {
      printOutcome(await callInThread('analyze', [design], options), options);
    });
}
