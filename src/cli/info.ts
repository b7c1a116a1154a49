import type { Command } from 'commander';
import { example, jsonOption, type JsonFlag } from './flags.js';
import { printOutcome, interruptible } from './terminal.js';

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('show the taps, steps, zeros, delay, coding gain, smoothness and adders of a wavelet or a design')
    .argument('<wavelet or design>', "a name from liftgen list, a coefficient file, a wavelet's spec, or a design")
    .addOption(jsonOption())
    .addHelpText('after', example('info cdf-9/7'))
    .action(async (input: string, { json }: JsonFlag) => {
      const { info } = await import('../commands/info.js');
      printOutcome(await info(input, interruptible()), { json });
    });
}
