// Predicted against measured accuracy, on every stored example for signals.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { assess } from '../src/accuracy/assessment.js';
import { parseDesign } from '../src/formats/design-file.js';
import { readSource } from '../src/formats/source.js';
import { section } from './table.js';

const FOLDER = fileURLToPath(new URL('../examples/designs/', import.meta.url));

export function benchAccuracy(): string {
  const designs = readdirSync(FOLDER).map((file) => ({
    file,
    design: parseDesign(readSource(FOLDER + file), console.warn),
  }));
  const rows = designs
    .flatMap(({ file, design }) => (design.kind === 'signal' ? [{ file, design }] : []))
    .map(({ file, design }) => {
      const { bands, words, failures } = assess(design);
      if (failures.length > 0) throw new Error(`${file}: ${failures.join('; ')}`);
      const share = Math.max(...bands.map(({ error }) => error.measured / error.bound));
      const deviation = Math.max(
        ...bands.map(({ noisePower }) => Math.abs(10 * Math.log10(noisePower.measured / noisePower.predicted))),
      );
      const spare = words.map(({ width, bitsNeeded }) => width - bitsNeeded);
      const counts = [spare.filter((bits) => bits === 1).length, spare.filter((bits) => bits > 1).length];
      return [file.replace('.json', ''), share.toFixed(2), deviation.toFixed(2), words.length, ...counts];
    });
  const header = [
    'Design',
    'Largest error over its bound',
    'Noise off by, dB',
    'Words',
    'With a spare bit',
    'With more',
  ];
  return section('Accuracy', header, rows);
}
