import type { Command } from 'commander';
import type { InitOptions } from '../commands/init.js';
import { example, jsonOption, type JsonFlag } from './flags.js';
import { stopSignal } from './stop.js';
import { printOutcome } from './terminal.js';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a commented spec to start from')
    .argument('[FILE]', 'its name (default: spec.yaml)')
    .option('--example <NAME>', 'start from one of the examples, such as modulated-8')
    .addOption(jsonOption())
    .addHelpText('after', example('init my_bank.yaml'))
    .action(async (file: string | undefined, options: InitOptions & JsonFlag) => {
      const { init } = await import('../commands/init.js');
      // It takes no time, so a signal waits for it.
      stopSignal();
      printOutcome(init(file, options), options);
    });
}
