import type { Command } from 'commander';
import { example, jsonOption, type JsonFlag } from './flags.js';
import { printOutcome } from './terminal.js';
import { callInThread } from './thread/call.js';

export function addExport(program: Command): void {
  program
    .command('export')
    .description('write the filters or the lifting steps of a wavelet or a design')
    .argument('<wavelet or design>', "a name from liftgen list, a coefficient file, a wavelet's spec, or a design")
    .argument('<FILE>', 'its extension chooses the format: .csv, .tsv, .txt, .json or .coe')
    .option('--steps', 'write the lifting steps, not the filters')
    .addOption(jsonOption())
    .addHelpText('after', example('export db4 db4.csv --steps'))
    .action(async (input: string, file: string, { steps, json }: { steps?: boolean } & JsonFlag) => {
      printOutcome(await callInThread('export', [input, file], { steps }), { json });
    });
}
