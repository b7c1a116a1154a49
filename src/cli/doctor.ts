import type { Command } from 'commander';
import { checkpoint } from '../commands/options.js';
import { example, jsonOption, type JsonFlag } from './flags.js';
import { printOutcome, interruptible } from './terminal.js';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('show which simulators and synthesis tools were found, and how to get the others')
    .addOption(jsonOption())
    .addHelpText('after', example('doctor'))
    .action(async (options: JsonFlag) => {
      const { doctor } = await import('../commands/doctor.js');
      const hooks = interruptible();
      const result = doctor();
      await checkpoint(hooks);
      printOutcome(result, options);
    });
}
