import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze, emit, run, runInverse } from '../../src/index.js';
import { examplePath, execute, fullRunTest, liftgen, tempFolder, writeIn } from '../support.js';

const LEGALL = examplePath('legall.json');
const SIGNAL = [32767, -32768, 5, -7, 100, 0, 3];

test.each([['hex'], ['memb'], ['mem', 2], ['mem', 10], ['coe', 16], ['coe', 10]])(
  'bands and signals in the format %s, radix %s, read back',
  (format, radix) => {
    const cwd = tempFolder();
    run(LEGALL, SIGNAL, { out: join(cwd, 'bands'), format, radix });
    const out = join(cwd, `back.${format}`);
    runInverse(LEGALL, join(cwd, 'bands'), { out, radix });
    expect(run(LEGALL, out)).toEqual(run(LEGALL, SIGNAL));
  },
);

test.each([
  ['hex', '$readmemh'],
  ['memb', '$readmemb'],
])('Icarus reads a band in the format %s with %s', (format, task) => {
  const cwd = tempFolder();
  const [, high] = run(LEGALL, SIGNAL).bands;
  run(LEGALL, SIGNAL, { out: cwd, format });
  const last = high.samples.length - 1;
  const body = `${task}("high.${format}", band); for (i = 0; i <= ${last}; i = i + 1) $display("%0d", band[i]);`;
  writeIn(
    cwd,
    'bench.v',
    `module bench; reg signed [16:0] band [0:${last}]; integer i; initial begin ${body} end endmodule`,
  );
  execute('iverilog', ['-o', 'bench', 'bench.v'], { cwd });
  expect(execute('vvp', ['bench'], { cwd }).stdout).toBe(`${high.samples.join('\n')}\n`);
});

test('what Icarus writes with $writememh is read with --radix 16', () => {
  const cwd = tempFolder();
  const filling = SIGNAL.map((sample, i) => `x[${i}] = ${sample};`).join(' ');
  writeIn(
    cwd,
    'bench.v',
    `module bench; reg [15:0] x [0:6]; initial begin ${filling} $writememh("x.hex", x); end endmodule`,
  );
  execute('iverilog', ['-o', 'bench', 'bench.v'], { cwd });
  execute('vvp', ['bench'], { cwd });
  const { stdout } = liftgen(['run', LEGALL, '--input', 'x.hex', '--radix', '16', '--json'], { cwd });
  expect(JSON.parse(stdout).bands[0].samples).toEqual(run(LEGALL, SIGNAL).bands[0].samples.map(Number));
});

fullRunTest("a wavelet's name stands for its design, in one dimension or in two", () => {
  const out = tempFolder();
  const { design } = emit('jpeg2000-5/3', { out });
  expect(run('jpeg2000-5/3', SIGNAL)).toEqual(run(design, SIGNAL));
  expect(analyze('haar', { out }).adders).toBe(2);
  const image = writeIn(out, 'in.pgm', 'P2 2 2 255 1 2 3 4');
  expect(liftgen(['run', 'haar', '--input', image, '-o', 'bands'], { cwd: out }).stdout).toContain('4 bands of 2 x 2');
  liftgen(['run', 'haar', '--inverse', '--input', 'bands', '-o', 'back.pgm'], { cwd: out });
  expect([...readFileSync(join(out, 'back.pgm')).subarray(-4)]).toEqual([1, 2, 3, 4]);
  expect(() => run('hair', SIGNAL)).toThrow('the nearest name is haar');
});
