import { expect, test } from 'vitest';
import { netlistFaults } from '../../src/netlist/check.js';
import { whole, wordNamed } from '../../src/netlist/netlist.js';
import { runPasses } from '../../src/passes/passes.js';
import { graphOf } from '../passes/support.js';

const netlist = runPasses(graphOf(({ x, add }) => add('b', add('a', x, x), x)));
const reading = (name) => ({ operation: { kind: 'resize', from: whole(wordNamed(netlist, name)) } });

test.each([
  ['b', {}, /^$/],
  ['b', reading('a'), /b in stage 1 reads a in stage 0/],
  ['b', reading('b'), /depends on a loop with no register/],
  ['b', reading('m_axis_tdata'), /b reads the output m_axis_tdata/],
  ['b', { name: 'A' }, /two words have one name/],
  ['a', { width: 0 }, /a_r1 reads a, which is not built/],
])('the word %s changed by %j gives %s', (name, change, fault) => {
  const word = wordNamed(netlist, name);
  const words = netlist.words.with(word, { ...netlist.words[word], ...change });
  expect(netlistFaults({ ...netlist, words }).join()).toMatch(fault);
});
