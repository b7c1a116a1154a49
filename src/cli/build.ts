import type { Command } from 'commander';
import type { BuildOptions } from '../commands/build.js';
import { example, jsonOption, outOption, searchOptions, verifyOptions, type JsonFlag } from './flags.js';
import { withProgress } from './progress.js';
import { printOutcome } from './terminal.js';

export function addBuild(program: Command): void {
  const command = program
    .command('build')
    .description('the main job: design, emit, verify and report')
    .argument(
      '<spec or design>',
      "a spec, a wavelet's name or a coefficient file; or a design, which is taken as it is",
    )
    .option('--no-report', 'leave out report.html and datasheet.md')
    .addHelpText('after', example('build examples/lowdelay.yaml -o out'))
    .action(async (input: string, options: BuildOptions & JsonFlag) => {
      const { build } = await import('../commands/build.js');
      printOutcome(await withProgress((hooks) => build(input, { ...options, ...hooks })), options);
    });
  for (const option of [outOption(), ...searchOptions(), ...verifyOptions(), jsonOption()]) command.addOption(option);
}
