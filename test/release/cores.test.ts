// The cores of the stored designs. Their interfaces stay, and they may get smaller but not larger.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { parseDesign } from '../../src/formats/design-file.js';
import { readSource } from '../../src/formats/source.js';
import { hasCores } from '../../src/ladder/image/plan.js';
import { netlistFaults } from '../../src/netlist/check.js';
import { countAdders, ramBitsOf, registerBitsOf } from '../../src/netlist/counts.js';
import { expectNoFault } from '../passes/support.js';
import { ROOT } from '../support.js';

const STORED = join(ROOT, 'test/release/format-1');
const PINS = JSON.parse(readFileSync(join(ROOT, 'test/release/cores.json'), 'utf8'));
const MAX_COLUMNS = 120;

function interfaceOf({ inputs, outputs, sidebands, latency, frameGap, blanking }) {
  const lanes = (side) => side.map(({ name, lsb, width, lag }) => `${name} ${width}@${lsb} lag ${lag}`);
  const beside = (side) => side.map(({ name, width }) => `${name} ${width}`);
  return {
    inputs: [...lanes(inputs), ...beside(sidebands.inputs)].join(', '),
    outputs: [...lanes(outputs), ...beside(sidebands.outputs)].join(', '),
    latency,
    frameGap,
    blanking,
  };
}

/** The data words that only rename a word which only renames another. */
function aliasesOfAliases({ words }) {
  const isAlias = ({ operation, width }) =>
    width > 0 &&
    operation.kind === 'resize' &&
    operation.from.shift === 0 &&
    words[operation.from.word].width === width;
  return words.filter((word) => isAlias(word) && isAlias(words[word.operation.from.word])).map(({ name }) => name);
}

const stored = (name) => parseDesign(readSource(join(STORED, name)), expect.fail);
const names = readdirSync(STORED).filter((name) => name.endsWith('.json') && hasCores(stored(name)));

test.each(names)('the cores of %s are as released', (name) => {
  const product = productOf(stored(name), expectNoFault);
  for (const role of ['analysis', 'synthesis']) {
    const core = product.cores[role];
    const { adders, registerBits, ramBits, ...ports } = PINS[name][role];
    expect(interfaceOf(core)).toEqual(ports);
    expect(countAdders(core)).toBeLessThanOrEqual(adders);
    expect(registerBitsOf(core)).toBeLessThanOrEqual(registerBits);
    expect(ramBitsOf(core)).toBeLessThanOrEqual(ramBits);
    expect(aliasesOfAliases(core)).toEqual([]);
    if (core.wrapper) expect(netlistFaults(core.wrapper)).toEqual([]);
  }
  const lines = [...product.rtl().values()].flatMap((text) => text.split('\n'));
  expect(lines.filter((line) => line.length > MAX_COLUMNS)).toEqual([]);
});
