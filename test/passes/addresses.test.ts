import { expect, test } from 'vitest';
import { imageGraphs } from '../../src/compile/compile.js';
import { jpeg2000File } from '../fixtures/images.js';
import { parsed } from '../fixtures/signals.js';
import { after } from './support.js';

test('each port of a line buffer gets a counter, and ports that step together share one', () => {
  const { analysis } = imageGraphs(parsed(jpeg2000File(1, { maxWidth: 16 })));
  expect(after('schedule', analysis, /= (read|write) .* at /)).toEqual([]);
  expect(after('addresses', analysis, /_(read|write)_at\b/)).toMatchInlineSnapshot(`
    [
      "level1_line1: signed8 = read level1_line1_ram at level1_line1_read_at when level1_line1_reads  (stage 1)",
      "level1_line2: signed9 = read level1_line2_ram at level1_line1_read_at when level1_line1_reads  (stage 1)",
      "level1_line3: signed9 = read level1_line3_ram at level1_line1_read_at when level1_line1_reads  (stage 4)",
      "level1_line1_ram: signed8 = write sample into 16 words at level1_line1_read_at when level1_line1_reads  (stage 1)",
      "level1_line2_ram: signed9 = write level1_columns_step1 into 16 words at level1_line1_read_at when level1_line1_reads  (stage 4)",
      "level1_line3_ram: signed9 = write level1_columns_step2 into 16 words at level1_line1_read_at when level1_line1_reads  (stage 7)",
      "level1_line1_read_at: count4 = count modulo 16 when level1_line1_reads clear scan_x_ends@1  (stage 0, replicated)",
    ]
  `);
});
