import type { Command } from 'commander';
import { toJson } from '../formats/json.js';
import { example, jsonOption, maxDepthOption, integerFlag } from './flags.js';
import { print } from './terminal.js';

const constant = integerFlag(-(2 ** 48), 2 ** 48);

export function addMcm(program: Command): void {
  program
    .command('mcm')
    .description('find one shared shift-add graph that multiplies by every constant')
    .argument('<constants...>', 'whole numbers', (text, earlier: number[] = []) => [...earlier, constant(text)])
    .addOption(maxDepthOption(0))
    .addOption(jsonOption())
    .addHelpText('after', example('mcm 19 -194 44 11 --max-depth 2'))
    .action(async (constants: number[], { maxDepth, json }: { maxDepth?: number; json?: boolean }) => {
      const [{ mcm }, { blockSummary }] = await Promise.all([
        import('../commands/mcm.js'),
        import('../report/block.js'),
      ]);
      const block = mcm(constants, { maxDepth });
      await print(json ? toJson(block) : `${blockSummary(block, constants).join('\n')}\n`);
    });
}
