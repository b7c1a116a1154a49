import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { design } from '../../src/index.js';
import { designFile as fileOf } from '../../src/formats/design-file.js';
import { sourceOf } from '../../src/formats/source.js';
import { parseSpec } from '../../src/formats/spec-file.js';
import { measureResponse } from '../../src/ladder/response.js';
import { treeDelay, treeResponse } from '../../src/ladder/tree-response.js';
import { levelDemands } from '../../src/ladder/tree-spec.js';
import { levelsOf } from '../../src/ladder/tree.js';
import { span, sum } from '../../src/math/integers.js';
import { emit } from '../../src/commands/emit.js';
import { designFile, LEGALL_STEPS, parsed } from '../fixtures/signals.js';
import { expectPass } from '../emit/checks.js';
import { examplePath, fullRunTest, inFullRun, ROOT, tempFolder } from '../support.js';

const RESPONSE = { passbandEdge: 0.3, stopbandDb: 20 };
const QUICK = { structure: { family: 'two-step' }, search: { effort: 'quick' } };
const PAGE = readFileSync(join(ROOT, 'docs/trees.md'), 'utf8');

test('the levels of uniform-32 get the edges of Chan and Yeung, and shares that fit its delay', () => {
  const { tree, response } = parseSpec(sourceOf(examplePath('uniform-32.yaml'), ''));
  const levels = span(0, 4).map((depth) => levelDemands(tree, response, depth, [], 0));
  expect(levels.map(({ passbandEdge }) => passbandEdge[0])).toEqual([0.4875, 0.475, 0.45, 0.4, 0.3]);
  const delay = sum(levels.map(({ maxDelay }, depth) => 2 ** depth * maxDelay));
  expect(delay).toBeLessThanOrEqual(2185);
  expect(delay).toBeGreaterThan(2185 - 31);
});

test.each([
  ['uniform-4', [0.45, 0.4], 38, 165],
  ...inFullRun(['uniform-32', [0.4875, 0.475, 0.45, 0.4, 0.3], 37, 2185]),
])('the stored %s has the figures of Chan and Yeung, and is bit-exact', async (name, edges, db, delay) => {
  const { folder, design: file } = emit(examplePath(`designs/${name}.json`), {
    out: tempFolder(),
    onMessage: expect.fail,
  });
  const levels = levelsOf(parsed(file));
  const ofLevels = edges.flatMap((edge, l) => measureResponse(levels[l].ladder, [edge, edge]).stopbandDb);
  const ofBands = treeResponse(parsed(file)).map(({ stopbandDb }) => stopbandDb);
  expect(ofBands).toHaveLength(2 ** edges.length);
  expect(Math.min(...ofLevels, ...ofBands)).toBeGreaterThanOrEqual(db);
  expect(treeDelay(levels)).toBeLessThanOrEqual(delay);
  await expectPass({ folder }, 'verilator');
});

test('a uniform tree meets its spec as a whole', async () => {
  const response = { passbandEdge: 0.38, stopbandDb: 22, maxDelay: 33 };
  const found = parsed(
    (await design({ ...QUICK, response, transform: { levels: 2, split: 'all' } }, { out: tempFolder(), jobs: 1 }))
      .design,
  );
  expect(levelsOf(found).map((level) => level.response.passbandEdge[0])).toEqual([0.38, 0.26]);
  expect(Math.min(...treeResponse(found).map(({ stopbandDb }) => stopbandDb))).toBeGreaterThanOrEqual(22);
  expect(treeDelay(levelsOf(found))).toBeLessThanOrEqual(33);
});

fullRunTest('other trees search once for all levels that have no demands of their own', async () => {
  const transform = { bands: [4, 8, 8, 2], perLevel: [{ passbandEdge: 0.2 }] };
  const searched = [];
  const onMessage = (message) => searched.push(...(/level \d.*/.exec(message) ?? []));
  const result = await design({ ...QUICK, response: RESPONSE, transform }, { out: tempFolder(), jobs: 1, onMessage });
  expect(searched).toEqual(['level 3 (edge 0.3, 20 dB)', 'level 1 (edge 0.2, 20 dB)']);
  expect(result.summary).toMatch(/level 1\n.*levels 2 to 3\n.*band3 +H +0.5 to 1/s);
});

fullRunTest('a level that cannot be met is named', async () => {
  const spec = {
    ...QUICK,
    response: { passbandEdge: 0.45, stopbandDb: 60, maxDelay: 9 },
    transform: { levels: 2, split: 'all' },
  };
  await expect(design(spec, { out: tempFolder(), jobs: 1 })).rejects.toThrow(
    /level 2 \(edge 0.4, 60 dB, delay at most 2\): no ladder/,
  );
});

test('a wavelet serves every level', async () => {
  const result = await design({ wavelet: 'jpeg2000-5/3', transform: { levels: 5 } }, { out: tempFolder() });
  expect(result).toMatchObject({ adders: 20, design: { transform: { levels: 5 }, hardware: { boundary: 'mirror' } } });
});

describe('a tree is refused', () => {
  test.each([
    [{ levels: 9 }, 'transform.levels is 9; it must be a whole number from 1 to 8'],
    [{ bands: [4, 4, 3] }, 'transform.bands[2] is 3; it must be a power of two'],
    [{ bands: [4, 2] }, 'covers 0.75 of the spectrum'],
    [{ bands: [4, 2, 4] }, 'must start at a multiple of 1/n'],
    [{ bands: [2, 2], split: 'all' }, 'delete one of them'],
    [{ bands: [4, 4, 2], levels: 3 }, 'bands has 2 levels'],
    [{ levels: 2, perLevel: [{}, {}, {}] }, 'perLevel has 3 levels, and the tree 2'],
    [{ perLevel: [{}] }, 'is for trees'],
  ])('with the transform %j', (transform, message) => {
    expect(() => parseSpec(sourceOf({ response: RESPONSE, transform }, 'the spec'))).toThrow(message);
  });

  test('with more ladders than levels, or a bad step in one', () => {
    const file = { ...designFile(LEGALL_STEPS), deeperLevels: [{ steps: [] }] };
    expect(() => parsed(file)).toThrow('deeperLevels goes down to level 2, and the tree has 1');
    const far = { steps: [{ ...LEGALL_STEPS[0], first: 300 }] };
    const framed = { ...designFile([], { boundary: 'mirror' }), transform: { levels: 2 }, deeperLevels: [far] };
    expect(() => parsed(framed)).toThrow('deeperLevels[0].steps[0].first puts a tap 301 samples from n');
  });
});

test.each([{ levels: 3, split: 'low' }, { levels: 3, split: 'all' }, { bands: [2, 8, 8, 4] }])(
  'the tree %j is written as it was read',
  (transform) => {
    const file = {
      ...designFile(LEGALL_STEPS),
      transform,
      deeperLevels: [{ preShift: 2, steps: LEGALL_STEPS.slice(1) }],
    };
    expect(fileOf(parsed(file))).toMatchObject(file);
  },
);

test("the design in docs/trees.md has the block that the page's table shows", () => {
  const { block } = emit(JSON.parse(/```json\n(.*?)```/s.exec(PAGE)[1]), { out: tempFolder() }).manifest;
  const lanes = block.bands.flatMap(({ name, count, lag }) =>
    span(0, count - 1).map((k) => `${name}[${count > 1 ? count : ''}m−${lag - k}]`),
  );
  expect(PAGE.match(/band\d\[.*?\]/g)).toEqual(lanes);
});
