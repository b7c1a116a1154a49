import type { Command } from 'commander';
import { toJson } from '../formats/json.js';
import type { ReferenceOptions } from '../commands/reference.js';
import { example, jsonOption, signalOptions } from './flags.js';
import { printPieces, say } from './terminal.js';

type Flags = ReferenceOptions & { input: string; json?: boolean };

export function addReference(program: Command): void {
  const command = program
    .command('reference')
    .description(
      "print a wavelet's bands for a signal or an image in floating point, with nothing rounded or quantised",
    )
    .argument('<wavelet or design>', "a name from liftgen list, a coefficient file, a wavelet's spec, or an FIR design")
    .requiredOption('--input <FILE>', 'the signal: WAV, NumPy, CSV, text or raw; or an image: PNG, PGM, PPM or NumPy');
  for (const option of [...signalOptions(), jsonOption()]) command.addOption(option);
  command
    .addHelpText('after', example('reference butterworth-4 --input examples/signal.txt'))
    .action(async (wavelet: string, { input, json, ...options }: Flags) => {
      const { reference } = await import('../commands/reference.js');
      const { bandsCsv, imageBandsCsv } = await import('../formats/signals/printing.js');
      const result = reference(wavelet, input, { ...options, onMessage: say });
      const bands = result.bands.map((band) => ({ ...band, pieces: () => [Float64Array.from(band.samples)] }));
      await printPieces(json ? [toJson(result)] : (result.dimensions ? imageBandsCsv : bandsCsv)(bands));
    });
}
