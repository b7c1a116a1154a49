import type { Command } from 'commander';
import type { SearchOptions } from '../pipeline/design.js';
import { example, outOption, searchOptions } from './flags.js';
import { withProgress } from './progress.js';

export function addDesign(program: Command): void {
  const command = program
    .command('design')
    .description('find the ladder with the fewest adders for a spec, and write design.json')
    .argument('<spec>', "a spec file, YAML or JSON; or a wavelet's name or a coefficient file")
    .addHelpText('after', example('design examples/lowdelay.yaml --effort quick'))
    .action(async (spec: string, options: SearchOptions) => {
      const { design } = await import('../pipeline/design.js');
      console.log((await withProgress((hooks) => design(spec, { ...options, ...hooks }))).summary);
    });
  for (const option of [outOption(), ...searchOptions()]) command.addOption(option);
}
