import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { emit } from '../../src/commands/emit.js';
import { examplePath, execute, tempFolder, writeIn } from '../support.js';

const SILENT = { status: 0, stdout: '', stderr: '' };
const LEGALL = JSON.parse(readFileSync(examplePath('legall.json'), 'utf8'));
const read = (...path) => readFileSync(join(...path), 'utf8');
const listed = (folder, list) => read(folder, list).trim().split('\n').slice(1);

test('the FuseSoC and Bender files are YAML, and name the same files as the lists and the manifest', () => {
  // YAML would read this name as a number or a boolean if it were not quoted.
  const { folder, manifest } = emit({ ...LEGALL, name: 'no' }, { out: tempFolder() });
  expect(read(folder, 'no.core')).toMatch(/^CAPI=2:\n/);
  const [core, bender] = ['no.core', 'Bender.yml'].map((file) => parse(read(folder, file), { version: '1.1' }));
  expect([core.name, bender.package.name]).toEqual(['liftgen:cores:no:1.0.0', 'no']);
  ['verilog', 'vhdl'].forEach((language, i) => {
    const paths = [...manifest.analysis[language], ...manifest.synthesis[language]];
    const lists = [core.filesets[language].files, bender.sources[i].files, listed(folder, `${language}.f`)];
    expect(lists).toEqual([paths, paths, paths]);
  });
  expect(core.targets.synthesis.toplevel).toBe(manifest.synthesis.top);
  expect(read(folder, core.filesets.clock.files[0])).toMatch(/^create_clock .*\[get_ports clk\]$/m);
  emit(LEGALL, { out: folder });
  expect(existsSync(join(folder, 'no.core'))).toBe(false);
});

test('the cores and snippets of several designs live side by side in both languages', () => {
  const cwd = tempFolder();
  const designs = {
    first: { samplesPerBeat: 1 },
    // Its name is that of the first design's core.
    first_analysis: { boundary: 'mirror', interleave: 3, samplesPerBeat: 1, resetPolarity: 'low', clockEnable: true },
    plain: {},
  };
  const names = Object.keys(designs);
  for (const [name, hardware] of Object.entries(designs))
    emit({ ...LEGALL, name, hardware: { inputWidth: 12, ...hardware } }, { out: join(cwd, name) });

  const snippets = (ending) => names.map((name) => read(cwd, name, `integration/instances.${ending}`));
  writeIn(cwd, 'top.v', `module top(input wire clk, rst, rst_n, ce);\n${snippets('v').join('')}endmodule\n`);
  const lists = names.flatMap((name) => ['-F', `${name}/verilog.f`]);
  expect(execute('verilator', ['--lint-only', '--top-module', 'top', ...lists, 'top.v'], { cwd })).toEqual(SILENT);

  const halves = snippets('vhd').map((text) => text.split('-- After its begin:'));
  const [before, after] = [0, 1].map((half) => halves.map((parts) => parts[half]).join(''));
  const entity =
    'library ieee; use ieee.std_logic_1164.all; entity top is port (clk, rst, rst_n, ce : in std_logic); end;';
  writeIn(cwd, 'top.vhd', `${entity}\narchitecture rtl of top is\n${before}begin\n${after}end;\n`);
  const files = names.flatMap((name) => listed(join(cwd, name), 'vhdl.f').map((path) => join(name, path)));
  expect(execute('ghdl', ['-a', '--std=93', ...files, 'top.vhd'], { cwd })).toEqual(SILENT);
  expect(execute('ghdl', ['-e', '--std=93', 'top'], { cwd })).toEqual(SILENT);

  const headers = names.map((name) => `#include "${name}/c/${name}_model.h"\n`).join('');
  const sources = [writeIn(cwd, 'main.c', `${headers}int main(void) { return 0; }\n`)];
  expect(execute('gcc', [...sources, ...names.map((name) => `${name}/c/${name}_model.c`)], { cwd })).toEqual(SILENT);
});
