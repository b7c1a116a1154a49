import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { namedWavelet } from '../../src/families/wavelets/lookup.js';
import { examplePath, liftgen, ROOT, tempFolder, writeIn } from '../support.js';
import { designed } from '../families/wavelets/support.js';

const json = (...args) => JSON.parse(liftgen([...args, '--json']).stdout);

test('every example that list gives is a wavelet', () => {
  const examples = json('list').wavelets.map(({ example }) => example);
  expect(examples).toEqual(expect.arrayContaining(['jpeg2000-5/3', 'vc2-6', 'db4', 'three-step-4-2']));
  expect(examples.map((name) => namedWavelet(name).name)).toEqual(examples);
});

test('info gives the same figures for a name and for its design', () => {
  const figures = {
    low: { first: -2, taps: ['-1/8', '1/4', '3/4', '1/4', '-1/8'] },
    high: { first: -1, taps: ['-1/2', '1', '-1/2'] },
    steps: [
      { type: 'predict', first: 0, taps: ['1/2', '1/2'] },
      { type: 'update', first: -1, taps: ['1/4', '1/4'] },
    ],
    zeros: [2, 2],
    delay: 3,
    adders: 4,
    exact: true,
    linearPhase: true,
    orthogonal: false,
    warnings: [],
    codingGainDb: expect.closeTo(9.587, 3),
    // The linear B-spline's exponent is 3/2.
    smoothness: [expect.closeTo(0.44, 2), expect.closeTo(1.5, 9)],
  };
  expect(json('info', 'jpeg2000-5/3')).toMatchObject(figures);
  expect(json('info', examplePath('legall.json'))).toMatchObject(figures);
});

test('an exported file designs as it is, and a bank that is unsafe to iterate is warned of', () => {
  const cwd = tempFolder();
  expect(liftgen(['export', 'spline-4-2', 'my bank.coe'], { cwd }).stdout).toBe(
    'Wrote my bank.coe: filters of 7, 5 taps\n',
  );
  const { stdout, stderr } = liftgen(['design', 'my bank.coe'], { cwd });
  expect(stderr).toMatch(/Read 7 low-pass taps and 5 high-pass taps[^]*unsafe to iterate/);
  expect(stdout).toContain(`7 adders. Wrote ${join('hdl-out', 'my_bank', 'design.json')}`);
});

test('an ambiguous name gets the list, and exit status 2', () => {
  const { status, stdout, stderr } = liftgen(['build', '9/7'], { cwd: tempFolder() });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^liftgen: "9\/7" names several transforms; choose one:\n {2}cdf-9\/7/m);
});

describe('docs/wavelets.md', () => {
  const page = readFileSync(join(ROOT, 'docs/wavelets.md'), 'utf8');
  const blocks = (languages) => [...page.matchAll(new RegExp(`\`\`\`(${languages})\n(.*?)\`\`\``, 'gs'))];

  test('shows what its command prints', () => {
    const [, command, output] = /^\$ liftgen (.*?)\n(.*)/s.exec(blocks('console')[0][2]);
    expect(liftgen(command.split(' ')).stdout).toBe(output);
  });

  test('has a spec and coefficient files that design', async () => {
    const adders = [];
    for (const [, extension, text] of blocks('yaml|csv|txt|json|coe')) {
      adders.push((await designed(writeIn(tempFolder(), `bank.${extension}`, text))).adders);
    }
    expect(adders).toEqual([8, 4, 4, 4, 4, 4]);
  });

  test("has the standards' adders", async () => {
    const rows = [...page.matchAll(/^\| `(\S+)` \|.*\| (?:mirror|clamp) \| \d \| (\d+) \|$/gm)];
    expect(rows).toHaveLength(9);
    for (const [, name, adders] of rows) expect((await designed(name)).adders, name).toBe(Number(adders));
  });
});
