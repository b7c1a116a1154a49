// PGM and PPM, raw and plain. Several images of one size in a file are the planes of a volume.
import { InputError } from '../../errors.js';
import { readAt, fileSize } from '../signals/bytes.js';
import { quoted } from '../text-file.js';
import { checkVolume, planesOf, type Picture, type SizeCheck } from './picture.js';

const LONGEST_HEADER = 65_536;
const GAP = String.raw`(?:\s|#[^\r\n]*[\r\n])+`;
/** One white space ends it: a raw raster may begin with more. */
const HEADER = new RegExp(String.raw`^P([2356])${GAP}(\d+)${GAP}(\d+)${GAP}(\d+)(?:#[^\r\n]*)?\s`);
/** Of a plain sample with its white space, generously. */
const MAX_BYTES_A_SAMPLE = 16;

export const isNetpbm = (head: Buffer): boolean => /^P[1-7][\s#]/.test(head.toString('latin1'));

interface Header {
  readonly isPlain: boolean;
  readonly colours: number;
  readonly size: readonly number[];
  readonly maxval: number;
  readonly start: number;
}

function headerAt(path: string, position: number): Header {
  const text = readAt(path, position, LONGEST_HEADER).toString('latin1');
  const [whole, kind, ...numbers] = HEADER.exec(text) ?? [];
  if (!whole) {
    const cause = /^P[147]/.test(text)
      ? 'it is a bitmap or a PAM; save it as PGM or PPM'
      : 'its header is damaged or truncated; save it again';
    throw new InputError(`${path}: ${cause}`);
  }
  const [width, height, maxval] = numbers.map(Number);
  if (maxval < 1 || maxval > 65_535)
    throw new InputError(`${path}: its largest value is ${maxval}; it must be from 1 to 65535`);
  return {
    isPlain: kind < '4',
    colours: Number(kind) % 3 === 0 ? 3 : 1,
    size: [width, height],
    maxval,
    start: position + whole.length,
  };
}

const truncated = (path: string, held: number, wanted: number): InputError =>
  new InputError(
    `${path}: the file is truncated: its header promises ${wanted} samples, and it holds ${held}; copy or export it again`,
  );

/** The samples, and where they end. */
function rasterOf(
  path: string,
  { isPlain, colours, size, maxval, start }: Header,
): [Uint16Array | Float64Array, number] {
  const count = colours * size[0] * size[1];
  const held = fileSize(path) - start;
  const bytes = maxval > 255 ? 2 : 1;
  if (!isPlain) {
    if (held < count * bytes) throw truncated(path, Math.floor(held / bytes), count);
    const raw = readAt(path, start, count * bytes);
    return [new Uint16Array(count).map((_, i) => (bytes === 1 ? raw[i] : raw.readUInt16BE(2 * i))), start + raw.length];
  }
  const text = readAt(path, start, Math.min(held, 2 ** 28, LONGEST_HEADER + MAX_BYTES_A_SAMPLE * count)).toString(
    'latin1',
  );
  const samples = new Float64Array(count);
  const words = /#[^\r\n]*|[^\s#]+/g;
  for (let i = 0; i < count;) {
    const [word] = words.exec(text) ?? [];
    if (word === undefined) throw truncated(path, i, count);
    if (/^\d+$/.test(word)) samples[i++] = Number(word);
    else if (word[0] !== '#')
      throw new InputError(`${path}: sample ${i + 1} is ${quoted(word)}; it must be a whole number`);
  }
  return [samples, start + words.lastIndex];
}

export function readNetpbm(path: string, check: SizeCheck): Picture {
  const first = headerAt(path, 0);
  const rasters = new Array<Uint16Array | Float64Array>();
  const { size, colours, maxval } = first;
  const pixels = first.size[0] * first.size[1];
  check(size);
  for (let header: Header | undefined = first; header;) {
    if ([header.size, header.colours, header.maxval].join() !== [size, colours, maxval].join())
      throw new InputError(
        `${path}: its image ${rasters.length + 1} is not of the first one's size and kind; make them alike`,
      );
    checkVolume(path, rasters.length > 0 ? [...size, rasters.length + 1] : size, colours);
    const [raster, end] = rasterOf(path, header);
    const beyond = raster.findIndex((sample) => sample > maxval);
    if (beyond >= 0)
      throw new InputError(
        `${path}: sample ${beyond + 1} is ${raster[beyond]}, above the header's ${maxval}; save it again`,
      );
    rasters.push(raster);
    const rest = readAt(path, end, LONGEST_HEADER).toString('latin1');
    const next = /^(?:\s|#[^\r\n]*)*/.exec(rest)?.[0].length ?? 0;
    if (next < rest.length && !/^P\d/.test(rest.slice(next)))
      throw new InputError(
        `${path}: it holds more than the ${size.join(' x ')} pixels of its header; if it was copied as text, copy it again as binary`,
      );
    header = next < rest.length ? headerAt(path, end + next) : undefined;
  }
  return {
    size: rasters.length > 1 ? [...size, rasters.length] : size,
    planes: planesOf(
      colours,
      pixels * rasters.length,
      (i, plane) => rasters[Math.floor(i / pixels)][colours * (i % pixels) + plane],
    ),
    bits: maxval.toString(2).length,
  };
}

export function netpbmOf({ size: [width, height], planes, bits = 8 }: Picture): Buffer {
  const pixels = width * height;
  const bytes = bits > 8 ? 2 : 1;
  const header = Buffer.from(
    `P${planes.length > 1 ? 6 : 5}\n# Generated by liftgen.\n${width} ${height}\n${2 ** bits - 1}\n`,
  );
  const images = Array.from({ length: planes[0].length / pixels }, (_, image) => {
    const raster = Buffer.alloc(pixels * planes.length * bytes);
    for (let i = 0, at = 0; i < pixels; i++)
      for (const plane of planes) at = raster.writeUIntBE(plane[image * pixels + i], at, bytes);
    return [header, raster];
  });
  return Buffer.concat(images.flat());
}
