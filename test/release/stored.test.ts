// Files as the first release wrote them, and the bits that they gave. Files may be added; none may be edited.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { designFile, parseDesign } from '../../src/formats/design-file.js';
import { toJson } from '../../src/formats/json.js';
import { readSource } from '../../src/formats/source.js';
import { design, emit, list, run, runInverse, verify } from '../../src/index.js';
import { anySpecFrom } from '../../src/commands/design.js';
import { ROOT, tempFolder, writeIn } from '../support.js';

const STORED = join(ROOT, 'test/release/format-1');
const namesEnding = (ending) => readdirSync(STORED).filter((name) => name.endsWith(ending));

/** The bands of one fixed input, and what synthesis makes of them once they have been altered. */
function bitsOf(file) {
  const { hardware, image } = parseDesign(typeof file === 'string' ? readSource(file) : { data: file }, expect.fail);
  const shape = image ? [11, 14, 3, 2].slice(0, image.dimensions).reverse() : [101, hardware.interleave ?? 1];
  const clip = hardware.unsignedInput ? BigInt.asUintN : BigInt.asIntN;
  const samples = Array.from({ length: shape.reduce((a, b) => a * b) }, (_, n) =>
    clip(hardware.inputWidth, (BigInt(n + 1) ** 13n) >> 7n),
  );
  const result = run(file, image ? { shape, samples } : samples);
  const halved = result.bands.map((band) => ({ ...band, samples: band.samples.map((sample) => sample >> 1n) }));
  const rebuilt = runInverse(file, { ...result, bands: halved });
  const bands = result.bands.map(({ name, first, samples }) => [name, first ?? 0, samples]);
  return createHash('sha256')
    .update(toJson([bands, rebuilt.samples]))
    .digest('hex')
    .slice(0, 24);
}

test('stored designs and the standards give the bits that they gave', async () => {
  const lines = namesEnding('.json').map((name) => `${name} ${bitsOf(join(STORED, name))}`);
  for (const { example } of list().wavelets.filter(({ example }) => /^(jpeg|ccsds|vc2)/.test(example)))
    lines.push(`${example} ${bitsOf((await design(example, { out: tempFolder() })).design)}`);
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('bits.txt');
});

test.each(namesEnding('.json'))('%s opens whole', (name) => {
  const source = readSource(join(STORED, name));
  expect(JSON.parse(toJson(designFile(parseDesign(source, expect.fail))))).toMatchObject(source.data);
});

test.each(namesEnding('.yaml'))('%s opens', (name) => {
  const source = readSource(join(STORED, name));
  expect(anySpecFrom(source, {})).toMatchObject({ name: source.data.name, hardware: source.data.hardware ?? {} });
});

test('a file of a newer format is refused by name, whatever else it holds', async () => {
  const out = tempFolder();
  const legall = join(STORED, 'legall.json');
  const newer = (name) =>
    writeIn(out, name, { ...JSON.parse(readFileSync(join(out, name), 'utf8')), format: 2, novelty: 1 });
  const refusal = (name) => new RegExp(`${name}:1:\\d+: format is 2, newer than this liftgen's 1; upgrade liftgen`);
  emit(legall, { out });
  run(legall, [1, 2], { out });
  newer('bands.json');
  expect(() => runInverse(legall, out)).toThrow(refusal('bands.json'));
  expect(() => emit(newer('design.json'))).toThrow(refusal('design.json'));
  newer('manifest.json');
  await expect(verify(out)).rejects.toThrow(refusal('manifest.json'));
});
