import { Option, type Command } from 'commander';
import type { InverseOptions } from '../commands/run-inverse.js';
import type { RunOptions } from '../commands/run-types.js';
import { example, inputOption, jsonOption, signalOptions } from './flags.js';
import { printOutcome, printPieces, say } from './terminal.js';
import { callInThread } from './thread/call.js';

type Flags = RunOptions & InverseOptions & { input: string; inverse?: boolean; json?: boolean };

async function forward(design: string, { input, json, out, ...options }: Flags): Promise<void> {
  if (out !== undefined) return printOutcome(await callInThread('run', [design, input], { ...options, out }), { json });
  const { runSpooled } = await import('../commands/run.js');
  const { bandsCsv, bandsJson, imageBandsCsv } = await import('../formats/signals/printing.js');
  const { shape, bands, isImage, dispose } = runSpooled(design, input, { ...options, onMessage: say });
  await printPieces(json ? bandsJson(shape, bands) : (isImage ? imageBandsCsv : bandsCsv)(bands)).finally(dispose);
}

async function backward(design: string, { input, json, out, ...options }: Flags): Promise<void> {
  if (out !== undefined)
    return printOutcome(await callInThread('runInverse', [design, input], { ...options, out }), { json });
  const { rebuilt } = await import('../commands/run-inverse.js');
  const { signalCsv, signalJson } = await import('../formats/signals/printing.js');
  const { shape, pieces } = rebuilt(design, input, { ...options, onMessage: say });
  await printPieces((json ? signalJson : signalCsv)({ shape, pieces: () => pieces }));
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .description(
      'the golden model on a signal or an image: print its bands or write them to files, or put them together again',
    )
    .argument('<design>', "a design file, or a wavelet's name")
    .addOption(inputOption('the signal or the image').makeOptionMandatory());
  for (const option of signalOptions())
    command.addOption(option.long === '--radix' ? option : option.conflicts('inverse'));
  command
    .option('-o, --out <PATH>', 'a folder for the bands; with --inverse, a file for the signal')
    .addOption(
      new Option('--format <format>', "of the bands' files (default: csv), or of an image's mosaic (default: png)")
        .choices(['csv', 'txt', 'npy', 'wav', 'raw', 'png', 'pgm', 'hex', 'memb', 'mem', 'coe'])
        .conflicts('inverse'),
    )
    .option('--inverse', 'run the synthesis: --input is a folder that -o wrote')
    .option('--force', 'with --inverse, replace the file')
    .addOption(jsonOption())
    .addHelpText('after', example('run examples/legall.json --input examples/signal.txt -o bands --format npy'))
    .action((design: string, flags: Flags) => (flags.inverse ? backward : forward)(design, flags));
}
