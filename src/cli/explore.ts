import { InvalidArgumentError, type Command } from 'commander';
import type { ExploreOptions } from '../commands/explore.js';
import { example, jsonOption, outOption, searchOptions, type JsonFlag } from './flags.js';
import { withProgress } from './progress.js';
import { printOutcome } from './terminal.js';

function numbers(text: string): number[] {
  const items = text.split(',');
  if (items.every((item) => /^\s*[+-]?\d+(\.\d+)?\s*$/.test(item))) return items.map(Number);
  throw new InvalidArgumentError('It must be numbers with commas between them.');
}

export function addExplore(program: Command): void {
  const command = program
    .command('explore')
    .description('tabulate adders against attenuation and against delay, at quick effort unless told otherwise')
    .argument('<spec>', 'a spec file, YAML or JSON')
    .option('--db <LIST>', "changes to the spec's attenuation (default: -6,-3,0,3,6)", numbers)
    .option('--delay <LIST>', "delay limits (default: five around the spec's)", numbers)
    .addHelpText('after', example('explore examples/lowdelay.yaml --db 0,3,6 --delay 11,13,15'))
    .action(async (spec: string, options: ExploreOptions & JsonFlag) => {
      const { explore } = await import('../commands/explore.js');
      printOutcome(await withProgress((hooks) => explore(spec, { ...options, ...hooks })), options);
    });
  for (const option of [outOption(), ...searchOptions(), jsonOption()]) command.addOption(option);
}
