// OpenJPEG as an oracle: a lossless code stream, decoded at a reduced resolution, is the low band.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { noiseFrame, testCard } from '../../src/accuracy/image/test-images.js';
import { execute } from '../support.js';

export const OPENJPEG_SIZES = [
  [119, 53],
  [64, 33],
  [17, 16],
  [9, 131],
];

/** It stays mid-range, since the decoder clips. */
export function midRangeFrame(size, bits) {
  const grain = noiseFrame(size, bits - 2).samples;
  return { size, samples: testCard(size, bits - 1).samples.map((sample, i) => sample + grain[i]) };
}

export function writePgm(path, size, bits) {
  const { samples } = midRangeFrame(size, bits);
  const raster = Buffer.alloc((samples.length * bits) / 8);
  samples.forEach((sample, i) => raster.writeUIntBE(sample + 2 ** (bits - 1), (i * bits) / 8, bits / 8));
  writeFileSync(path, Buffer.concat([Buffer.from(`P5\n${size.join(' ')}\n${2 ** bits - 1}\n`), raster]));
  return path;
}

export function lowBandByOpenJpeg(path, levels) {
  const stream = `${path}.j2k`;
  const low = `${path}.low.pgm`;
  expect(execute('opj_compress', ['-i', path, '-o', stream, '-n', `${levels + 1}`]).status).toBe(0);
  expect(execute('opj_decompress', ['-i', stream, '-o', low, '-r', `${levels}`]).status).toBe(0);
  const file = readFileSync(low);
  const [header, ...numbers] = /^P5\s(?:#.*\n)?(\d+) (\d+)\s(\d+)\s/.exec(file.toString('latin1'));
  const [width, height, maxval] = numbers.map(Number);
  const bytes = maxval > 255 ? 2 : 1;
  return {
    width,
    height,
    pixels: Array.from({ length: width * height }, (_, i) => file.readUIntBE(header.length + i * bytes, bytes)),
  };
}
