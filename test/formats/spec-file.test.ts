import { expect, test } from 'vitest';
import { sourceOf } from '../../src/formats/source.js';
import { parseSpec } from '../../src/formats/spec-file.js';
import { liftgen, tempFolder, writeIn } from '../support.js';

const RESPONSE = 'response:\n  passbandEdge: 0.3\n  stopbandDb: 30\n';

test('two figures are enough, and the name comes from the file', () => {
  expect(parseSpec(sourceOf(writeIn(tempFolder(), 'my-bank.yaml', RESPONSE), ''))).toMatchObject({
    name: 'my_bank',
    response: { passbandEdge: [0.3, 0.3], stopbandDb: [30, 30], overshootDb: [3, 3] },
    structure: { family: 'auto', recursive: false },
    hardware: { inputWidth: 16, boundary: 'none', backpressure: true, overflow: 'saturate' },
    search: { seed: 1, effort: 'normal' },
  });
});

test.each([
  [`${RESPONSE}  maxDealy: 9\n`, /spec\.yaml:4:3.*maxDealy.*maxDelay/],
  [RESPONSE.replace('0.3', '0.6'), /spec\.yaml:2:\d+.*passbandEdge.*above 0 and below 0\.5/],
  [`${RESPONSE}hardware: { inputWidth: 40 }\n`, /inputWidth.*2 to 32/],
  [`${RESPONSE}name: entity\n`, /name.*keyword/],
  [`${RESPONSE}name: 2fast\n`, /name/],
  ['response:\n  stopbandDb: 30\n', /passbandEdge/],
  [`${RESPONSE}structure: { family: triplet, lengths: [4, 4] }\n`, /lengths is for 2 steps.*two-step or auto/],
  [`${RESPONSE}structure: { steps: 3, shifts: [8, 8] }\n`, /shifts is for 2 steps, but structure\.steps is for 3/],
  [`${RESPONSE}structure: { forms: [iir, fir] }\n`, /set structure\.recursive to true/],
  ['response: [\n', /spec\.yaml:\d/],
])('%j is refused with its place and its mend', (text, message) => {
  const folder = tempFolder();
  const { status, stderr } = liftgen(['build', writeIn(folder, 'spec.yaml', text)], { cwd: folder });
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});
