import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PAGE, withFigures } from '../../bench/page.js';
import { section } from '../../bench/table.js';

test("a benchmark replaces its own table, and nothing else on the manual's page", () => {
  const before = readFileSync(PAGE, 'utf8');
  const after = withFigures(before, 'trees', section('Trees', ['Example', 'Adders'], [['new', 7]]));
  const outside = (page) => page.replace(/(<!-- bench: trees -->).*?(<!-- end -->)/s, '$1$2');
  expect(after).toContain('<!-- bench: trees -->\n\n| Example | Adders |\n| --- | --: |\n| new | 7 |\n\n<!-- end -->');
  expect(outside(after)).toBe(outside(before));
  expect(() => withFigures(before, 'unknown', '')).toThrow('bench: unknown');
});
