import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { productOf } from '../../src/commands/product.js';
import { signalCores } from '../../src/compile/compile.js';
import { cModelFiles } from '../../src/emit/c/model.js';
import { writeFolder } from '../../src/formats/output-folder.js';
import { AWKWARD, designFile, LEGALL_STEPS, parsed, withHardware } from '../fixtures/signals.js';
import { examplePath, execute, liftgen, ROOT, tempFolder, writeIn } from '../support.js';
import { expectBitTrueC, STRICT_C } from './c-checks.js';

const WIDE = AWKWARD['32 bits and sums past 64'];
const PACKETS = {
  ...AWKWARD['one-sided steps'],
  transform: { bands: [4, 8, 8, 2] },
  deeperLevels: [{ steps: LEGALL_STEPS, preShift: 2 }],
};

test.each(
  Object.entries({
    'no steps': AWKWARD['no steps'],
    'recursive steps': AWKWARD['recursive steps'],
    'sums past 64 bits': withHardware(WIDE, { overflow: 'wrap' }),
    'a packet tree': PACKETS,
    'a mirrored packet tree': withHardware(PACKETS, { boundary: 'mirror' }),
    'clamped frames and zero taps': withHardware(AWKWARD['zero taps and a repeated target'], { boundary: 'clamp' }),
    'recursive steps on frames': withHardware(AWKWARD['recursive steps'], { boundary: 'zero', overflow: 'wrap' }),
    'bands past 64 bits': { ...designFile(LEGALL_STEPS, { inputWidth: 32 }, 31), transform: { levels: 2 } },
  }),
)('the C model is bit-true for %s', (_, file) => {
  const design = parsed(file);
  const folder = tempFolder();
  const cores = signalCores(design);
  writeFolder(folder, cModelFiles(design, cores));
  expectBitTrueC(folder, design, productOf(design).manifest);
});

test('the program in docs/c-model.md prints what the page says, and the model calls nothing', () => {
  const page = readFileSync(join(ROOT, 'docs/c-model.md'), 'utf8');
  const [, program] = /```c\n(.*?)```/s.exec(page);
  const [, command, output] = /```\n\$ (.*?)\n(.*?)```/s.exec(page);
  const cwd = tempFolder();
  liftgen(['emit', examplePath('legall.json')], { cwd });
  writeIn(cwd, 'main.c', program);
  expect(execute('sh', ['-c', command.replace(/^cc/, 'gcc')], { cwd })).toEqual({
    status: 0,
    stdout: output,
    stderr: '',
  });
  execute('gcc', [...STRICT_C, '-ffreestanding', '-fno-stack-protector', '-c', 'hdl-out/legall/c/legall_model.c'], {
    cwd,
  });
  expect(execute('nm', ['-u', 'legall_model.o'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
});
