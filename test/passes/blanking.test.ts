import { expect, test } from 'vitest';
import { imageGraphs } from '../../src/compile/compile.js';
import { jpeg2000File } from '../fixtures/images.js';
import { parsed } from '../fixtures/signals.js';
import { after } from './support.js';

test('a deeper pipeline gets a longer blanking, and a counter that times it', () => {
  const blankingOf = (pass, addersPerStage) =>
    after(
      pass,
      imageGraphs(parsed(jpeg2000File(1, { maxWidth: 16, addersPerStage }))).analysis,
      /blanked\w*:|^blanking/,
    );
  expect(blankingOf('schedule', 1)).toMatchInlineSnapshot(`
    [
      "scan_x_blanked: flag = blanking ends clear !scan_x_blank  (stage 0)",
      "blanking 4, 2",
    ]
  `);
  expect(blankingOf('blanking', 1)).toMatchInlineSnapshot(`
    [
      "scan_x_blanked_at5: flag = scan_x_blanked == 5  (stage 0)",
      "scan_x_blanked: count3 = count modulo 6 clear !scan_x_blank  (stage 0)",
      "blanking 7, 2",
    ]
  `);
  expect(blankingOf('blanking', 'unlimited').at(-1)).toMatchInlineSnapshot(`"blanking 4, 2"`);
});
