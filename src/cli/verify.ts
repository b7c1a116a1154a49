import type { Command } from 'commander';
import type { VerifyOptions } from '../commands/verify.js';
import { example, inputOption, jsonOption, signalOptions, verifyOptions, integerFlag, type JsonFlag } from './flags.js';
import { printOutcome, interruptible } from './terminal.js';

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('simulate the HDL of output folders against the golden model')
    .argument('<DIR...>', 'folders written by emit or build');
  for (const option of [...verifyOptions(), jsonOption(), inputOption('also play this signal'), ...signalOptions()])
    command.addOption(option);
  command
    .option('--samples <N>', 'also play this many samples of noise', integerFlag(1, 1_000_000_000))
    .option('--seed <N>', 'the seed of all that is random in the stimuli (default: 1)', integerFlag(0, 2 ** 32 - 1))
    .option('--until <STIMULUS>', 'stop after this stimulus, such as analysis/noise')
    .option(
      '--timeout <SECONDS>',
      'stop a simulator after this long (default: 300, and more for long stimuli)',
      integerFlag(1, 1_000_000),
    )
    .option('--coverage', 'measure line and toggle coverage in Verilator')
    .addHelpText('after', example('verify hdl-out/legall --sim all --junit results.xml'))
    .action(async (folders: string[], { json, ...options }: VerifyOptions & JsonFlag) => {
      const { verify } = await import('../commands/verify.js');
      printOutcome(await verify(folders, { ...options, ...interruptible() }), { json });
    });
}
