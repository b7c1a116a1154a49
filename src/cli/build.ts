import type { Command } from 'commander';
import type { BuildOptions } from '../pipeline/build.js';
import { example, outOption, searchOptions, verifyOptions } from './flags.js';
import { withProgress } from './progress.js';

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
    .action(async (input: string, options: BuildOptions) => {
      const { build } = await import('../pipeline/build.js');
      const { passed, summary } = await withProgress((hooks) => build(input, { ...options, ...hooks }));
      console.log(summary);
      if (!passed) process.exitCode = 1;
    });
  for (const option of [outOption(), ...searchOptions(), ...verifyOptions()]) command.addOption(option);
}
