import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { design } from '../../src/commands/design.js';
import { emit } from '../../src/commands/emit.js';
import { designFile as fileOf } from '../../src/formats/design-file.js';
import { designFile, LEGALL_STEPS, parsed, withHardware } from '../fixtures/signals.js';
import { tempFolder, writeIn } from '../support.js';

const FILE = designFile(LEGALL_STEPS, { inputWidth: 8, target: 'ice40' });
const emitted = (file) => emit(file, { out: tempFolder() });

test('design names the generic target, and stores the stages that emit then gives', async () => {
  const { design: stored } = await design({ name: 'haar', wavelet: 'haar' }, { out: tempFolder() });
  expect(stored.hardware.target).toBe('generic');
  const { analysis, synthesis } = emitted(stored).manifest;
  expect(stored.pipeline).toMatchObject({ analysis: analysis.latency, synthesis: synthesis.latency });
});

test('the stages of an earlier search are kept, until the design is edited', () => {
  const earlier = fileOf({ ...parsed(FILE), pipeline: { analysis: 7, synthesis: 8 } });
  const latencies = (file) => ['analysis', 'synthesis'].map((role) => emitted(file).manifest[role].latency);
  expect(latencies(earlier)).toEqual([7, 8]);
  expect(latencies({ ...earlier, name: 'renamed' })).toEqual([7, 8]);
  expect(latencies(withHardware(earlier, { inputWidth: 9 }))).toEqual(latencies(withHardware(FILE, { inputWidth: 9 })));
});

test("a design without a target gets no record, and a user's own file is not rewritten for one", () => {
  expect(emitted(withHardware(FILE, { target: undefined })).design).not.toHaveProperty('pipeline');
  const out = tempFolder();
  emit(writeIn(out, 'design.json', FILE), { out });
  expect(readFileSync(join(out, 'design.json'), 'utf8')).toBe(JSON.stringify(FILE));
});
