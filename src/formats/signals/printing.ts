// Bands and signals as text for standard output, in pieces.
import { PIECE, SampleReader, type Samples } from '../../ladder/samples.js';
import { toJson } from '../json.js';
import { asLines } from './writer.js';

interface Printable {
  readonly shape: readonly number[];
  readonly pieces: () => Iterable<Samples>;
}

type PrintableBand = Printable & { readonly name: string; readonly first?: number };

function* objectJson({ pieces, ...head }: Printable): Generator<string> {
  yield `${toJson(head).replace(/\s*\}\n$/, '')}, "samples": [`;
  let separator = '';
  for (const piece of pieces()) {
    if (piece.length === 0) continue;
    yield separator + piece.join(', ');
    separator = ', ';
  }
  yield '] }';
}

export function* signalJson(signal: Printable): Generator<string> {
  yield* objectJson(signal);
  yield '\n';
}

export function* signalCsv({ shape, pieces }: Printable): Generator<string> {
  for (const piece of pieces()) if (piece.length > 0) yield asLines(piece, shape.slice(1).at(-1) ?? 1, ',');
}

/** Each band under a heading, a line of it to a row. */
export function* imageBandsCsv(bands: readonly PrintableBand[]): Generator<string> {
  for (const band of bands) {
    yield `# ${band.name}, shape ${band.shape.join(' ')}\n`;
    yield* signalCsv(band);
  }
}

export function* bandsJson(shape: readonly number[], bands: readonly PrintableBand[]): Generator<string> {
  yield `{\n  "shape": [${shape.join(', ')}],\n  "bands": [`;
  for (const [b, band] of bands.entries()) {
    yield b > 0 ? ',\n    ' : '\n    ';
    yield* objectJson(band);
  }
  yield '\n  ]\n}\n';
}

/** A row for each index, and a column for each channel of each band. Where a band has no sample, its cell is empty. */
export function* bandsCsv(bands: readonly PrintableBand[]): Generator<string> {
  const [, channels = 1] = bands[0].shape;
  const headings = bands.flatMap(({ name }) =>
    channels > 1 ? Array.from({ length: channels }, (_, c) => `${name}_${c + 1}`) : [name],
  );
  yield `n,${headings.join()}\n`;
  const columns = bands.map(({ first = 0, shape, pieces }) => ({
    first,
    end: first + shape[0],
    reader: new SampleReader(pieces()),
  }));
  const end = Math.max(...columns.map(({ end }) => end));
  const most = Math.ceil(PIECE / headings.length);
  for (let from = Math.min(...columns.map(({ first }) => first)); from < end; from += most) {
    const rows = Array.from({ length: Math.min(most, end - from) }, (_, k) => String(from + k));
    for (const { first, reader } of columns) {
      const blank = Math.min(rows.length, Math.max(0, first - from));
      const samples = reader.take((rows.length - blank) * channels);
      for (let i = 0; i < rows.length * channels; i++)
        rows[Math.floor(i / channels)] += `,${i < blank * channels ? '' : (samples[i - blank * channels] ?? '')}`;
    }
    yield `${rows.join('\n')}\n`;
  }
}
