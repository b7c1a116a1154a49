import type { Command } from 'commander';
import { toJson } from '../formats/json.js';
import type { ProveOptions } from '../pipeline/prove.js';
import { example, jsonOption, yosysOption } from './flags.js';
import { interruptible } from './terminal.js';

export function addProve(program: Command): void {
  program
    .command('prove')
    .description("prove the handshake, the sums and the widths of an output folder's Verilog")
    .argument('<DIR>', 'a folder written by emit or build')
    .addOption(yosysOption())
    .addOption(jsonOption())
    .addHelpText('after', example('prove hdl-out/legall'))
    .action(async (folder: string, options: ProveOptions & { json?: boolean }) => {
      const { prove } = await import('../pipeline/prove.js');
      const { summary, ...verdict } = await prove(folder, { ...options, ...interruptible() });
      process.stdout.write(options.json ? toJson(verdict) : `${summary}\n`);
      if (!verdict.passed) process.exitCode = 1;
    });
}
