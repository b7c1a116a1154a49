import { Option, type Command } from 'commander';
import type { SynthOptions } from '../commands/synth.js';
import { TARGETS } from '../ladder/hardware.js';
import { example, jsonOption, integerFlag, yosysOption, type JsonFlag } from './flags.js';
import { printOutcome, interruptible } from './terminal.js';

export function addSynth(program: Command): void {
  const seeds = new Option('--seeds <N>', "placements for the iCE40's clock rate; 0 for none (default: 3)");
  program
    .command('synth')
    .description("measure the area and the clock rate of an output folder's cores")
    .argument('<DIR>', 'a folder written by emit or build')
    .addOption(
      new Option('--target <LIST...>', `the device families, of ${TARGETS.join(', ')} (default: all)`).argParser(
        (text, earlier: string[] = []) => [...earlier, ...text.split(',')],
      ),
    )
    .addOption(seeds.argParser(integerFlag(0, 99)))
    .addOption(yosysOption())
    .addOption(jsonOption())
    .addHelpText('after', example('synth hdl-out/legall --target ice40,xilinx'))
    .action(async (folder: string, options: SynthOptions & JsonFlag) => {
      const { synth } = await import('../commands/synth.js');
      printOutcome(await synth(folder, { ...options, ...interruptible() }), options);
    });
}
