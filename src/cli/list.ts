import type { Command } from 'commander';
import { toJson } from '../formats/json.js';
import { example, jsonOption } from './flags.js';

export function addList(program: Command): void {
  program
    .command('list')
    .description('show the catalogue of named wavelets')
    .addOption(jsonOption())
    .addHelpText('after', example('list'))
    .action(async ({ json }: { json?: boolean }) => {
      const { list } = await import('../pipeline/list.js');
      const { summary, ...catalogue } = list();
      process.stdout.write(json ? toJson(catalogue) : `${summary}\n`);
    });
}
