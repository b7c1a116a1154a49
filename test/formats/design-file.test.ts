import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { designFile as fileOf, parseDesign } from '../../src/formats/design-file.js';
import { toJson } from '../../src/formats/json.js';
import { readSource } from '../../src/formats/source.js';
import { AWKWARD, designFile, LEGALL_STEPS, parsed } from '../fixtures/signals.js';
import { tempFolder, writeIn } from '../support.js';

const LEGALL = designFile(LEGALL_STEPS);
const TEXT = JSON.stringify(LEGALL, null, 2);

const read = (content, warn = (warning) => expect.fail(warning)) =>
  parseDesign(readSource(writeIn(tempFolder(), 'd.json', content)), warn);
const withStep = (change) => designFile([{ ...LEGALL_STEPS[0], ...change }]);

function expectRefusal(content, message) {
  expect(() => read(content)).toThrow(InputError);
  expect(() => read(content)).toThrow(message);
}

test('a design gets the defaults', () => {
  const { ladder, hardware } = read({ ...LEGALL, preShift: undefined });
  expect(ladder.preShift).toBe(0);
  expect(hardware).toEqual({ inputWidth: 16, boundary: 'none', backpressure: true, overflow: 'saturate' });
});

test.each(Object.entries(AWKWARD))('a design with %s is read back as it was written', (_, file) => {
  expect(read(toJson(fileOf(parsed(file))))).toEqual(parsed(file));
});

test.each([
  ['a byte-order mark and CRLF', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['tabs', JSON.stringify(LEGALL, null, '\t')],
  ['minus signs pasted from a paper', TEXT.replaceAll('-', '\u2212')],
  ['YAML', `# mine\nformat: 1\nname: bank\nsteps: ${JSON.stringify(LEGALL_STEPS)}\nhardware:\n  inputWidth: 16\n`],
])('a design is read with %s', (_, content) => {
  expect(read(content)).toEqual(parsed(LEGALL));
});

describe('a design is refused', () => {
  test.each([
    ['an unknown key', { ...LEGALL, preshift: 1 }, 'preshift is not a known key; did you mean preShift?'],
    ['an unknown key in a step', withStep({ tap: [1] }), 'steps[0].tap is not a known key; did you mean taps?'],
    ['one bit', designFile([], { inputWidth: 1 }), 'inputWidth is 1; it must be a whole number from 2 to 32'],
    ['33 bits', designFile([], { inputWidth: 33 }), 'inputWidth is 33; it must be a whole number from 2 to 32'],
    ['an unknown overflow', designFile([], { overflow: 'clip' }), 'it must be one of saturate, wrap'],
    ['a fractional tap', withStep({ taps: [1, 0.5] }), 'steps[0].taps[1] is 0.5; it must be a whole number'],
    ['a tap that a double may have rounded', withStep({ taps: [2 ** 53] }), 'to 281474976710655'],
    ['no taps', withStep({ taps: [] }), 'it must be a list of 1 to 256'],
    ['a large offset', withStep({ offset: 2 }), 'offset is 2; with shift 1 it must be from 0 to 1'],
    ['no offset', withStep({ offset: undefined }), 'steps[0].offset is missing'],
    ['a step that reads its target', withStep({ source: 1 }), 'could not be undone'],
    ['a pole on the unit circle', withStep({ feedback: [0, 2] }), 'steps[0].feedback makes the step unstable'],
    ['a loop that rings too long', withStep({ shift: 20, feedback: [1 - 2 ** 20] }), 'too long to prove its widths'],
    ['a later format', { ...LEGALL, format: 2 }, 'upgrade liftgen'],
    ['a spec in its place', { response: { passbandEdge: 0.4 } }, 'this is a spec'],
    ['nothing in it', '', 'the file is empty'],
    ['its end cut off', TEXT.slice(0, 90), 'not valid YAML or JSON'],
    ['a key twice', TEXT.replace('"name"', '"format": 1, "name"'), 'unique'],
    ['a // comment', `// mine\n${TEXT}`, 'a comment must start with #'],
    ['a Markdown fence', `\`\`\`json\n${TEXT}\n\`\`\`\n`, 'remove the ``` lines'],
  ])('with %s', (_, content, message) => expectRefusal(content, message));

  test.each([
    ['module', 'keyword in Verilog'],
    ['logic', 'keyword in SystemVerilog'],
    ['Entity', 'keyword in VHDL'],
    ...['5_3', 'a__b', 'a_', 'my bank', '../up', ''].map((name) => [name, 'a letter followed by']),
  ])('with the name "%s"', (name, message) => expectRefusal({ ...LEGALL, name }, message));

  test('with the line and column of the mistake', () => {
    expectRefusal(TEXT.replace('"preShift": 0', '"preShift": -1'), /d\.json:4:3: preShift is -1/);
  });
});

test('a graph that does not give the taps is dropped with a warning', () => {
  const warnings = [];
  const stale = withStep({ graph: { adders: [], output: [0, 1, 0] } });
  expect(read(stale, (warning) => warnings.push(warning))).toEqual(parsed(withStep({})));
  expect(warnings).toEqual([expect.stringContaining("steps[0].graph does not give the step's taps")]);
});
