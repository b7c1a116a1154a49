import type { Command } from 'commander';
import type { VerifyOptions } from '../commands/verify.js';
import { example, inputOption, jsonOption, signalOptions, verifyOptions, type JsonFlag } from './flags.js';
import { printOutcome, interruptible } from './terminal.js';

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('simulate an output folder, and write report.html and datasheet.md there')
    .argument('<DIR>', 'a folder written by emit or build')
    .addOption(inputOption('also simulate this signal or image; an image is shown in the report'))
    .addHelpText('after', example('report hdl-out/lowdelay --sim all'))
    .action(async (folder: string, options: VerifyOptions & JsonFlag) => {
      const { report } = await import('../commands/report.js');
      printOutcome(await report(folder, { ...options, ...interruptible() }), options);
    });
  for (const option of [...signalOptions(), ...verifyOptions(), jsonOption()]) command.addOption(option);
}
