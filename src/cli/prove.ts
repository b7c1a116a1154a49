import type { Command } from 'commander';
import type { ProveOptions } from '../commands/prove.js';
import { example, jsonOption, yosysOption, type JsonFlag } from './flags.js';
import { printOutcome, interruptible } from './terminal.js';

export function addProve(program: Command): void {
  program
    .command('prove')
    .description("prove the handshake, the sums and the widths of an output folder's Verilog")
    .argument('<DIR>', 'a folder written by emit or build')
    .addOption(yosysOption())
    .addOption(jsonOption())
    .addHelpText('after', example('prove hdl-out/legall'))
    .action(async (folder: string, options: ProveOptions & JsonFlag) => {
      const { prove } = await import('../commands/prove.js');
      printOutcome(await prove(folder, { ...options, ...interruptible() }), options);
    });
}
