import type { Command } from 'commander';
import { example, jsonOption, type JsonFlag } from './flags.js';
import { printOutcome } from './terminal.js';

export function addList(program: Command): void {
  program
    .command('list')
    .description('show the catalogue of named wavelets')
    .addOption(jsonOption())
    .addHelpText('after', example('list'))
    .action(async ({ json }: JsonFlag) => {
      const { list } = await import('../commands/list.js');
      printOutcome(list(), { json });
    });
}
