import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { imageCores, signalCores } from '../../src/compile/compile.js';
import { countAdders } from '../../src/netlist/counts.js';
import { parsed } from '../fixtures/signals.js';
import { liftgen, ROOT } from '../support.js';

const PAGE = readFileSync(join(ROOT, 'docs/design-file.md'), 'utf8');

test('the designs in docs/design-file.md are valid, and its graph saves an adder', () => {
  const [legall, cascade] = [...PAGE.matchAll(/```json\n(.*?)```/gs)].map(([, text]) => JSON.parse(text));
  const plain = { ...cascade, steps: [{ ...cascade.steps[0], graph: undefined }] };
  expect([legall, cascade, plain].map((file) => countAdders(signalCores(parsed(file)).analysis))).toEqual([4, 4, 5]);
});

test('the design in docs/lattices.md is valid, and sums each ring before it is weighted', () => {
  const [, text] = /```json\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/lattices.md'), 'utf8'));
  expect(countAdders(imageCores(parsed(JSON.parse(text))).analysis)).toBe(8);
});

test('the command in docs/signals.md prints what the page shows', () => {
  const [, command, output] = /```\n\$ liftgen (.*?)\n(.*?)```/s.exec(
    readFileSync(join(ROOT, 'docs/signals.md'), 'utf8'),
  );
  expect(liftgen(command.split(' ')).stdout).toBe(output);
});
