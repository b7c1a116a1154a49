import type { Command } from 'commander';
import { example, outOption } from './flags.js';
import { say } from './terminal.js';

export function addEmit(program: Command): void {
  program
    .command('emit')
    .description('write the cores, their manifest and their benches for a design')
    .argument('<design>', 'a design file')
    .addOption(outOption())
    .addHelpText('after', example('emit examples/legall.json -o out'))
    .action(async (design: string, options: { out?: string }) => {
      const { emit } = await import('../pipeline/emit.js');
      console.log(emit(design, { ...options, onMessage: say }).summary);
    });
}
