import type { Command } from 'commander';
import type { VerifyOptions } from '../pipeline/verify.js';
import { example, inputOption, verifyOptions } from './flags.js';
import { interruptible } from './terminal.js';

export function addReport(program: Command): void {
  const command = program
    .command('report')
    .description('simulate an output folder, and write report.html and datasheet.md there')
    .argument('<DIR>', 'a folder that emit or build wrote')
    .addOption(inputOption('also simulate this signal or image; an image is shown in the report'))
    .addHelpText('after', example('report hdl-out/lowdelay --sim all'))
    .action(async (folder: string, options: VerifyOptions) => {
      const { report } = await import('../pipeline/report.js');
      const { passed, summary } = await report(folder, { ...options, ...interruptible() });
      console.log(summary);
      if (!passed) process.exitCode = 1;
    });
  for (const option of verifyOptions()) command.addOption(option);
}
