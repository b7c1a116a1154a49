// Installs the HDL tools that the tests need and the PATH lacks. It may import only what comes with Node.
import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian's packages. Each holds a program of the same name, but for NumPy and those in PROGRAMS. */
const SOURCES = {
  verilator: 'https://verilator.org/guide/latest/install.html',
  iverilog: 'https://steveicarus.github.io/iverilog/usage/installation.html',
  ghdl: 'https://ghdl.github.io/ghdl/getting.html',
  yosys: 'https://github.com/YosysHQ/yosys',
  'nextpnr-ice40': 'https://github.com/YosysHQ/nextpnr',
  git: 'https://git-scm.com/downloads',
  make: "your system's build tools",
  'g++': "your system's build tools",
  sox: 'https://sourceforge.net/projects/sox/',
  'python3-numpy': 'https://numpy.org/install/',
  'libopenjp2-tools': 'https://www.openjpeg.org/',
};
const PROGRAMS = { 'libopenjp2-tools': 'opj_compress' };

function isOnPath(program) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) =>
    [program, `${program}.exe`].some((file) => {
      try {
        accessSync(join(folder, file), constants.X_OK);
        return true;
      } catch {
        return false;
      }
    }),
  );
}

const hasNumpy = () =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .some((folder) => spawnSync(join(folder, 'python3'), ['-c', 'import numpy']).status === 0);

const missingTools = () =>
  Object.keys(SOURCES).filter((tool) => !(tool === 'python3-numpy' ? hasNumpy() : isOnPath(PROGRAMS[tool] ?? tool)));

function fail(...lines) {
  console.error(lines.join('\n'));
  process.exit(1);
}

function install(tools) {
  const command = ['install', '-y', '--no-install-recommends', ...tools];
  const byHand = `As root, run: apt-get update && apt-get ${command.join(' ')}`;
  const asRoot = process.getuid() === 0 ? [] : ['sudo'];
  if (asRoot.length > 0 && !isOnPath('sudo')) fail(`The tests need ${tools.join(', ')}, and there is no sudo.`, byHand);

  console.error(`Installing the HDL tools that the tests need, with apt-get: ${tools.join(', ')}`);
  const aptGet = (args) => {
    const [program, ...rest] = [...asRoot, 'apt-get', ...args];
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    return spawnSync(program, rest, { env, stdio: 'inherit' }).status === 0;
  };
  // One broken third-party source fails the update, though the lists that matter were fetched.
  if (!aptGet(['update'])) console.error('apt-get update failed; trying the package lists as they are');
  if (!aptGet(command)) fail('apt-get could not install them.', byHand);
  if (missingTools().length > 0) fail(`Installed, but still not on the PATH: ${missingTools().join(', ')}`);
}

const missing = missingTools();
if (missing.length > 0) {
  if (isOnPath('apt-get')) install(missing);
  else {
    fail(
      'The tests need these tools on the PATH, and can install them only on Debian and Ubuntu:',
      ...missing.map((tool) => `  ${tool.padEnd(10)} from ${SOURCES[tool]}`),
      'The OSS CAD Suite has the HDL tools in one download: https://github.com/YosysHQ/oss-cad-suite-build',
    );
  }
}
