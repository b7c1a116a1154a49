// The scripts run with a PATH of stand-ins only, so nothing is ever installed.
import { chmodSync, cpSync, existsSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { execute, ROOT, tempFolder, writeIn } from '../support.js';

const OTHER_TOOLS = {
  verilator: '',
  iverilog: '',
  'nextpnr-ice40': '',
  git: '',
  make: '',
  'g++': '',
  sox: '',
  python3: '',
  opj_compress: '',
};

/** Each program is a shell script that logs its arguments first. */
function runScript(name, programs, { root = tempFolder(), uid = 0 } = {}) {
  const bin = join(root, 'bin');
  const log = join(root, 'log');
  cpSync(join(ROOT, 'scripts'), join(root, 'scripts'), { recursive: true });
  writeIn(root, 'package.json', { type: 'module' });
  for (const [program, body] of Object.entries(programs)) {
    chmodSync(writeIn(bin, program, `#!/bin/sh\necho "${program} $*" >>"$LOG"\n${body}\n`), 0o755);
  }
  const asUser = `--import=data:text/javascript,process.getuid=()=>${uid}`;
  const result = execute(process.execPath, [asUser, join(root, 'scripts', name)], { env: { PATH: bin, LOG: log } });
  const calls = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [];
  return { ...result, calls: calls.filter((call) => !call.startsWith('python3')) };
}

describe('install-packages', () => {
  const install = (installedAt, npm = '') => {
    const root = tempFolder();
    utimesSync(writeIn(root, 'package-lock.json', {}), 2000, 2000);
    if (installedAt) utimesSync(writeIn(root, 'node_modules/.package-lock.json', {}), installedAt, installedAt);
    return runScript('install-packages.js', { npm }, { root });
  };

  test.each([
    ['missing', undefined, [expect.stringMatching(/^npm ci /)]],
    ['older than the lock file', 1000, [expect.stringMatching(/^npm ci /)]],
    ['current', 3000, []],
  ])('with node_modules %s', (_, installedAt, calls) => {
    expect(install(installedAt)).toMatchObject({ status: 0, calls });
  });

  test('fails when npm does', () => {
    expect(install(undefined, 'exit 7').status).toBe(7);
  });
});

describe('install-hdl-tools', () => {
  const install = (programs, uid = 0) => runScript('install-hdl-tools.js', { ...OTHER_TOOLS, ...programs }, { uid });

  test('does nothing when all are there', () => {
    expect(install({ ghdl: '', yosys: '', 'apt-get': '' })).toMatchObject({ status: 0, stderr: '', calls: [] });
  });

  test.each([0, 1000])('as user %i, updates, then installs just the missing ones, and says which', (uid) => {
    const provide =
      'if [ "$1" = install ]; then /bin/cp "$PATH/make" "$PATH/ghdl"; /bin/cp "$PATH/make" "$PATH/yosys"; fi';
    const { status, stderr, calls } = install({ 'apt-get': provide, sudo: '"$@"' }, uid);
    const aptGet = ['apt-get update', 'apt-get install -y --no-install-recommends ghdl yosys'];
    expect(calls).toEqual(uid === 0 ? aptGet : aptGet.flatMap((call) => [`sudo ${call}`, call]));
    expect(stderr).toMatch(/Installing .*ghdl, yosys/);
    expect(status).toBe(0);
  });

  test('asks for NumPy when Python is there without it', () => {
    const { calls } = install({ ghdl: '', yosys: '', python3: 'exit 1', 'apt-get': '' });
    expect(calls.at(-1)).toMatch(/recommends python3-numpy$/);
  });

  test('fails, with the command to run, when apt-get does', () => {
    const result = install({ 'apt-get': 'exit 100' });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/As root, run: .*ghdl yosys/) });
  });

  test('without apt-get, names the missing ones and where to get them', () => {
    expect(install({})).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/ghdl +from http.*\n +yosys +from http/),
    });
  });
});
