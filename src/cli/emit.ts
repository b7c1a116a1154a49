import type { Command } from 'commander';
import type { EmitOptions } from '../commands/emit.js';
import { example, jsonOption, outOption, type JsonFlag } from './flags.js';
import { printOutcome } from './terminal.js';
import { callInThread } from './thread/call.js';

export function addEmit(program: Command): void {
  program
    .command('emit')
    .description('write the cores, their manifest, their C model and their benches for a design')
    .argument('<design>', "a design file, or a wavelet's name")
    .addOption(outOption())
    .option('--check', 'write nothing, and exit with 1 if the folder is not what the design gives')
    .option(
      '--dump-ir [pass]',
      "write nothing, and print the compiler's form of the cores after this pass, or after each",
    )
    .addOption(jsonOption())
    .addHelpText('after', example('emit examples/legall.json -o out'))
    .action(async (design: string, options: EmitOptions & JsonFlag) => {
      printOutcome(await callInThread('emit', [design], options), options);
    });
}
