import type { Command } from 'commander';
import type { SearchOptions } from '../commands/design.js';
import { example, jsonOption, outOption, searchOptions, type JsonFlag } from './flags.js';
import { withProgress } from './progress.js';
import { printOutcome } from './terminal.js';

export function addDesign(program: Command): void {
  const command = program
    .command('design')
    .description('search for a ladder that meets a spec with few adders, and write design.json')
    .argument('<spec>', "a spec file, YAML or JSON; or a wavelet's name or a coefficient file")
    .addHelpText('after', example('design examples/lowdelay.yaml --effort quick'))
    .action(async (spec: string, options: SearchOptions & JsonFlag) => {
      const { design } = await import('../commands/design.js');
      printOutcome(await withProgress((hooks) => design(spec, { ...options, ...hooks })), options);
    });
  for (const option of [outOption(), ...searchOptions(), jsonOption()]) command.addOption(option);
}
