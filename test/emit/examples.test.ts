import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examplePath, filesIn, liftgen, ROOT, tempFolder } from '../support.js';

const committed = (folder) =>
  Object.fromEntries(
    Object.entries(filesIn(folder)).filter(([path]) =>
      /^(rtl.|c.|integration|Bender|\w+\.(core|f)$|design\.json|manifest\.json)/.test(path),
    ),
  );

test.each([
  ['legall.json', 'legall'],
  ['mao-published.json', 'mao_published'],
])('emit examples/%s gives hdl-out/%s as committed', (example, name) => {
  const cwd = tempFolder();
  expect(liftgen(['emit', examplePath(example)], { cwd })).toMatchObject({ status: 0, stderr: '' });
  const remedy = `run: node dist/cli/main.js emit examples/${example}`;
  expect(committed(join(ROOT, 'hdl-out', name)), remedy).toEqual(committed(join(cwd, 'hdl-out', name)));
});

test("Mao's taps take at most 30 adders, not the paper's 39, and the header says how many", () => {
  const files = filesIn(join(ROOT, 'hdl-out/mao_published'));
  const { adders, latency, verilog, vhdl } = JSON.parse(files['manifest.json']).analysis;
  expect(adders).toBeLessThanOrEqual(30);
  for (const path of [...verilog, ...vhdl]) {
    expect(files[path]).toMatch(
      new RegExp(`39.24 dB +39.16 dB.*Adders: +${adders}\\n.*Latency: ${latency} clocks`, 's'),
    );
  }
});

test("the header's command, run in the output folder, changes nothing", () => {
  const cwd = tempFolder();
  liftgen(['emit', examplePath('mao-published.json'), '-o', cwd]);
  const before = filesIn(cwd);
  const [, command] = /^\/\/ +liftgen (.*)$/m.exec(before['rtl/mao_published_analysis.v']);
  expect(liftgen(command.split(' '), { cwd }).status).toBe(0);
  expect(filesIn(cwd)).toEqual(before);
});
