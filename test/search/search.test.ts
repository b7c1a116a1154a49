import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { graphDepth } from '../../src/adders/graph.js';
import { parsed } from '../fixtures/signals.js';
import { CLI, examplePath, filesIn, fullRunTest, inFullRun, liftgen, tempFolder, writeIn } from '../support.js';
import { designed, expectMet, ONE_THREAD, SMALL, specOf } from './specs.js';

fullRunTest('the main job beats sharing on the published taps, and its cores have the adders that it claims', () => {
  const out = join(tempFolder(), 'a folder');
  const { status, stdout, stderr } = liftgen([
    'build',
    examplePath('lowdelay.yaml'),
    '-o',
    out,
    '--effort',
    'quick',
    ...ONE_THREAD,
  ]);
  expect(status, stderr).toBe(0);
  const [design, manifest] = ['design', 'manifest'].map((name) => JSON.parse(filesIn(out)[`${name}.json`]));
  expectMet(design);
  expect(design.response.stopbandDb).toEqual([39.2, 39.1]);
  expect(manifest.analysis.adders).toBe(design.search.steps[0].adders + design.search.steps[1].adders);
  expect(manifest.analysis.adders).toBeLessThanOrEqual(24);
  expect(stdout).toMatch(/PASS verilator/);
  expect(stderr).toMatch(/100%, best \d+ adders/);
});

test.each([
  ...inFullRun({ passbandEdge: 0.3, stopbandDb: 35, zeros: [4, 2], phase: 'linear' }),
  { passbandEdge: [0.3, 0.2], stopbandDb: [25, 40], zeros: 3, maxDelay: 11 },
  ...inFullRun({ passbandEdge: 0.25, stopbandDb: 30, zeros: [0, 3], overshootDb: 0.5 }),
  { passbandEdge: 0.05, stopbandDb: 15, maxDelay: 1 },
])('a design meets %j', (response) => {
  const { status, stderr, design } = designed(specOf(response));
  expect(status, stderr).toBe(0);
  expectMet(design);
});

test('the design depends on the seed, and not on the threads', () => {
  const spec = specOf({ passbandEdge: 0.33, stopbandDb: 30, maxDelay: 9 });
  const [one, three, other] = [
    ['--jobs', '1'],
    ['--jobs', '3'],
    ['--seed', '2'],
  ].map((flags) => designed(spec, ...flags));
  expect(three.text).toBe(one.text);
  expect(other.design.steps).not.toEqual(one.design.steps);
});

test.each(inFullRun(['normal', 'quick'], ['thorough', 'normal']))('%s is no worse than %s', (...efforts) => {
  const [more, less] = efforts.map((effort) =>
    designed(
      specOf({ passbandEdge: 0.15, stopbandDb: 15, phase: 'linear' }, { structure: { steps: 2 } }),
      '--effort',
      effort,
    ),
  );
  expect(more.adders).toBeLessThanOrEqual(less.adders);
});

test('pinned lengths, word lengths, reaches and depth hold', () => {
  const structure = { lengths: [6, 7], shifts: [6, 7], reaches: [1, 2] };
  const { design, stderr } = designed(specOf(SMALL, { structure }), '--max-depth', '2');
  expect(design, stderr).toBeDefined();
  expectMet(design);
  parsed(design).ladder.steps.forEach(({ reads: [{ first, taps }], shift, graph }, i) => {
    expect(taps.length).toBeLessThanOrEqual(structure.lengths[i]);
    expect(shift).toBeLessThanOrEqual(structure.shifts[i]);
    expect(first + taps.length - 1).toBeLessThanOrEqual(structure.reaches[i]);
    expect(graphDepth(graph)).toBeLessThanOrEqual(2);
  });
});

describe('a spec that cannot be met', () => {
  fullRunTest('names the demand and how near it came, writes nothing, and gives advice that works', () => {
    const response = { passbandEdge: 0.25, stopbandDb: 60, maxDelay: 3 };
    const { status, stderr, out } = designed(specOf(response));
    expect([status, existsSync(out)]).toEqual([1, false]);
    expect(stderr).toMatch(/response\.stopbandDb of the \w+ band is [\d.]+, wanted 60/);
    expect(stderr).toMatch(/raise response\.maxDelay \(\d+ is enough\)/);
    const stopbandDb = JSON.parse(/lower response\.stopbandDb to (\[.*\])/.exec(stderr)[1]);
    expect(designed(specOf({ ...response, stopbandDb })).status).toBe(0);
  });

  test('names the word lengths when real taps would do', () => {
    const { status, stderr } = designed(specOf(SMALL, { structure: { shifts: [1, 1] } }));
    expect(status).toBe(1);
    expect(stderr).toMatch(/(raise|remove) structure.shifts/);
  });
});

test('Ctrl-C saves the best design so far, and touches nothing else', async () => {
  const folder = tempFolder();
  writeIn(folder, 'notes.txt', 'mine');
  const spec = writeIn(tempFolder(), 'spec.json', { response: SMALL, structure: { steps: 2 } });
  const child = spawn(process.execPath, [CLI, 'build', spec, '-o', folder, ...ONE_THREAD]);
  child.stderr.on('data', (text) => /best \d+/.test(text) && !child.killed && child.kill('SIGINT'));
  expect((await once(child, 'close'))[0]).toBe(130);
  expect(Object.keys(filesIn(folder))).toEqual(['design.partial.json', 'notes.txt']);
  expectMet(JSON.parse(readFileSync(join(folder, 'design.partial.json'), 'utf8')));
});

test('explore prices more attenuation and less delay, and writes a design for each point', () => {
  const folder = tempFolder();
  const spec = writeIn(folder, 'spec.json', specOf({ passbandEdge: 0.25, stopbandDb: 24, maxDelay: 9 }));
  const { stdout, stderr } = liftgen([
    'explore',
    spec,
    '-o',
    folder,
    '--db',
    '0,9',
    '--delay',
    '0,9',
    '--json',
    ...ONE_THREAD,
  ]);
  const { attenuation, delay } = JSON.parse(stdout);
  expect(
    attenuation.map((point) => point.stopbandDb[0]),
    stderr,
  ).toEqual([24, 33]);
  expect(attenuation[1].adders).toBeGreaterThan(attenuation[0].adders);
  expect(delay.map((point) => point.adders)).toEqual([undefined, attenuation[0].adders]);
  expectMet(JSON.parse(readFileSync(attenuation[1].design, 'utf8')));
  expect(liftgen(['emit', attenuation[1].design, '-o', join(folder, 'cores')]).status).toBe(0);
});
