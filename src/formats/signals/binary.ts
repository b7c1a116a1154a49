// The samples of a WAV, NumPy or raw file, once its header has said where they are.
import { InputError } from '../../errors.js';
import { PIECE, woven } from '../../ladder/samples.js';
import { readAt, fileSize } from './bytes.js';
import { decode, encodingNamed, type Encoding } from './encoding.js';
import type { Recording, Rows } from './recording.js';

export interface BinaryLayout {
  readonly start: number;
  readonly length: number;
  readonly channels: number;
  readonly encoding: Encoding;
  /** Each channel is whole before the next begins. Otherwise they take turns. */
  readonly isPlanar?: boolean;
}

export function binaryRecording(path: string, layout: BinaryLayout): Recording {
  const { start, length, channels, encoding, isPlanar } = layout;
  const size = encoding.bytes;
  const held = fileSize(path) - start;
  const read = (sample: number, count: number): Buffer => {
    const bytes = readAt(path, start + sample * size, count * size);
    if (bytes.length < count * size) throw new InputError(`${path}: the file shrank while it was being read`);
    return bytes;
  };
  if (held < length * channels * size) {
    throw new InputError(
      `${path}: the file is truncated: its header promises ${length * channels * size} bytes of samples, and it holds ${held}; copy or export it again`,
    );
  }
  function* rows(chosen: readonly number[]): Generator<Rows> {
    const most = Math.ceil(PIECE / Math.max(isPlanar ? 1 : channels / 8, chosen.length));
    for (let row = 0; row < length; row += most) {
      const count = Math.min(most, length - row);
      const shared = isPlanar ? undefined : read(row * channels, count * channels);
      const columns = chosen.map((c) =>
        shared
          ? decode(shared, encoding, count, c * size, channels * size)
          : decode(read(c * length + row, count), encoding, count, 0, size),
      );
      const channelOf = (i: number): string => (channels > 1 ? ` of channel ${chosen[i % chosen.length] + 1}` : '');
      yield {
        values: woven(columns),
        place: (i) => `${path}: sample ${row + Math.floor(i / chosen.length)}${channelOf(i)}`,
      };
    }
  }
  return { channels, channelWord: 'channel', length, rows };
}

/** `type` is an encoding, and then perhaps the number of channels: s16le, or s16le:2. */
export function openRaw(path: string, type: string): Recording {
  const [, name = '', count = '1'] = /^(\w+)(?::([1-9]\d{0,3}))?$/.exec(type) ?? [];
  const encoding = encodingNamed(name);
  const channels = Number(count);
  const size = fileSize(path);
  if (!encoding) {
    throw new InputError(
      `--raw: give s, u or f, the bits, and le or be, as in s16le, u8 or f32be; add :2 for two channels`,
    );
  }
  const rowBytes = channels * encoding.bytes;
  if (size % rowBytes !== 0) {
    throw new InputError(
      `${path}: its ${size} bytes are no multiple of the ${rowBytes} that ${type} takes; it is truncated, or --raw is wrong`,
    );
  }
  const recording = binaryRecording(path, { start: 0, length: size / rowBytes, channels, encoding });
  return { ...recording, advice: `--raw ${name}:N says that the file has N` };
}
