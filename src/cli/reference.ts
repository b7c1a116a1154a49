import type { Command } from 'commander';
import { toJson } from '../formats/json.js';
import type { ReferenceOptions } from '../pipeline/reference.js';
import { example, jsonOption, signalOptions } from './flags.js';
import { printPieces, say } from './terminal.js';

type Flags = ReferenceOptions & { input: string; json?: boolean };

export function addReference(program: Command): void {
  const command = program
    .command('reference')
    .description("print a wavelet's bands for a signal in floating point, with nothing rounded or quantised")
    .argument('<wavelet or design>', "a name from liftgen list, a coefficient file, a wavelet's spec, or an FIR design")
    .requiredOption('--input <FILE>', 'the signal: WAV, NumPy, CSV, text or raw');
  for (const option of [...signalOptions(), jsonOption()]) command.addOption(option);
  command
    .addHelpText('after', example('reference butterworth-4 --input examples/signal.txt'))
    .action(async (wavelet: string, { input, json, ...options }: Flags) => {
      const { reference } = await import('../pipeline/reference.js');
      const { bands } = reference(wavelet, input, { ...options, onMessage: say });
      const rows = bands.map(({ name, first, samples }) =>
        samples.map((value, k) => `${name},${first + k},${value}\n`).join(''),
      );
      await printPieces(json ? [toJson({ bands })] : ['band,index,value\n', ...rows]);
    });
}
