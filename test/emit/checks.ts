import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { emit } from '../../src/commands/emit.js';
import { verify } from '../../src/commands/verify.js';
import { execute, tempFolder } from '../support.js';

export const SILENT = { status: 0, stdout: '', stderr: '' };

export function emitted(file) {
  // Awkward ladders are mirrored on purpose.
  const onMessage = (warning) => expect(warning).toMatch(/not symmetric/);
  const { folder, manifest } = emit(file, { out: tempFolder(), onMessage });
  return { folder, cores: [manifest.analysis, manifest.synthesis] };
}

export function expectNoWarning({ folder: cwd, cores }) {
  for (const { verilog } of cores) {
    expect(readFileSync(join(cwd, verilog[0]), 'utf8')).not.toMatch(/lint_off|initial/);
    expect(execute('verilator', ['--lint-only', '-Wall', ...verilog], { cwd })).toEqual(SILENT);
  }
  for (const standard of ['--std=93', '--std=08']) {
    const vhdl = cores.flatMap((core) => core.vhdl);
    expect(execute('ghdl', ['-a', standard, '-Wunused', ...vhdl], { cwd })).toEqual(SILENT);
  }
}

export async function expectPass({ folder }, sim) {
  expect(await verify(folder, { sim })).toMatchObject({ summary: expect.not.stringContaining('FAIL'), passed: true });
}
