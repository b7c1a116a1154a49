import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analysisFilters, synthesisFilters } from '../../src/ladder/impulses.js';
import { basisFunctions, groupDelay, polesAndZeros } from '../../src/report/page/curves.js';
import { powersOfTwo } from '../../src/report/page/notation.js';
import { designFile, LEGALL_STEPS, parsed } from '../fixtures/signals.js';
import { examplePath, filesIn, liftgen, tempFolder, writeIn } from '../support.js';

const { ladder } = parsed(designFile(LEGALL_STEPS));

test("the plots' numbers are the 5/3's known ones", () => {
  expect(analysisFilters(ladder)[0]).toEqual({ first: -2, taps: [-1 / 8, 1 / 4, 3 / 4, 1 / 4, -1 / 8] });
  expect(groupDelay({ first: -3, taps: [1, 2, 1] }, 0.3)).toBeCloseTo(2, 10);
  const { zeros, poles } = polesAndZeros(ladder, 0);
  expect([poles, zeros[0]]).toEqual([[], { x: -1, y: 0, times: 2 }]);
  expect(Math.max(...zeros.map(({ x }) => x))).toBeCloseTo(2 + Math.sqrt(3), 10);
  // Its synthesis scaling function is the linear spline.
  for (const { x, y } of basisFunctions(synthesisFilters(ladder))[0]) expect(y).toBeCloseTo(1 - Math.abs(x), 10);
  expect([powersOfTwo(-100, 10), powersOfTwo(0, 3)]).toEqual(['−2⁻³ + 2⁻⁵ − 2⁻⁸', '0']);
});

test('build writes a page that stands alone, the same each time, and says when the HDL fails', () => {
  const out = tempFolder();
  expect(liftgen(['build', examplePath('designs/lowdelay.json'), '-o', out, '--sim', 'icarus']).status).toBe(0);
  const { 'report.html': page, 'datasheet.md': datasheet } = filesIn(out);
  expect(page.match(/<svg/g)).toHaveLength(13);
  expect(page).toMatch(/Passed\..*The spec forbids.*Group delay.*s_axis_tready.*icarus.*not simulated/s);
  expect(page).not.toMatch(/<script|<link|<img|(src|href)="(?!#)|url\((?!#)|NaN|undefined|Infinity/);
  expect(datasheet).toMatch(/\| adders \| 19 \| 19 \|/);

  const path = join(out, 'rtl/lowdelay_analysis.v');
  writeFileSync(path, readFileSync(path, 'utf8').replace(/(step1_\w+ += .*?) \+ /, '$1 - '));
  expect(liftgen(['report', out, '--sim', 'icarus']).status).toBe(1);
  const failed = filesIn(out)['report.html'];
  expect(failed).toMatch(/Failed:<\/b> icarus/);
  expect(failed).not.toMatch(/Passed/);
  expect(failed.match(/<svg.*?<\/svg>/gs)).toEqual(page.match(/<svg.*?<\/svg>/gs));

  liftgen(['emit', examplePath('legall.json'), '-o', out]);
  expect(Object.keys(filesIn(out))).not.toContain('report.html');
});

test("a user's text stays text in the page and the datasheet, for a tree of frames", () => {
  const out = tempFolder();
  liftgen(['design', 'jpeg2000-5/3', '-o', out]);
  const design = JSON.parse(filesIn(out)['design.json']);
  const file = { ...design, transform: { levels: 2 }, wavelet: { ...design.wavelet, name: '<b>[x](y)</b>' } };
  expect(liftgen(['build', writeIn(out, 'own.json', file), '-o', out, '--sim', 'icarus']).status).toBe(0);
  const { 'report.html': page, 'datasheet.md': datasheet } = filesIn(out);
  expect(page).toContain('&lt;b&gt;[x](y)&lt;/b&gt;');
  expect(page).toContain('Every band of the tree');
  expect(datasheet).toContain('\\<b\\>\\[x\\](y)\\</b\\>');
});
