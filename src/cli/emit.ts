import type { Command } from 'commander';
import type { EmitOptions } from '../pipeline/emit.js';
import { example, outOption } from './flags.js';
import { say } from './terminal.js';

export function addEmit(program: Command): void {
  program
    .command('emit')
    .description('write the cores, their manifest, their C model and their benches for a design')
    .argument('<design>', 'a design file')
    .addOption(outOption())
    .option('--check', 'write nothing, and exit with 1 if the folder is not what the design gives')
    .addHelpText('after', example('emit examples/legall.json -o out'))
    .action(async (design: string, options: EmitOptions) => {
      const { emit } = await import('../pipeline/emit.js');
      const { stale = [], summary } = emit(design, { ...options, onMessage: say });
      console.log(summary);
      if (stale.length > 0) process.exitCode = 1;
    });
}
