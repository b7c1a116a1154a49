import type { Command } from 'commander';
import type { VerifyOptions } from '../pipeline/verify.js';
import { example, verifyOptions } from './flags.js';
import { interruptible } from './terminal.js';

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description("simulate an output folder's HDL against the golden model")
    .argument('<DIR>', 'a folder written by emit or build')
    .addHelpText('after', example('verify hdl-out/legall --sim all --junit results.xml'))
    .action(async (folder: string, options: VerifyOptions) => {
      const { verify } = await import('../pipeline/verify.js');
      const { passed, summary } = await verify(folder, { ...options, ...interruptible() });
      console.log(summary);
      if (!passed) process.exitCode = 1;
    });
  for (const option of verifyOptions()) command.addOption(option);
}
