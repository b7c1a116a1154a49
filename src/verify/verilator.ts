// Verilator's build is slow and its run is fast: the build is cached, and the vectors come through pipes.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram, type RunSettings } from '../tools/run.js';
import { cacheKey, restore, sourcesKey, store } from './cache.js';
import { someOf, waveArguments, type Driver, type Session } from './session.js';
import { TOOLS } from './tools.js';
import { vectorText } from './vectors.js';

const PROGRAM = 'obj_dir/Vrig';
/** Objects that no design changes, of which a build needs some. */
const RUNTIME = ['verilated', 'verilated_threads', 'verilated_vcd_c', 'verilated_cov', 'verilated_dpi'];
const SETTINGS = ['VERILATOR_ROOT', 'CXX', 'CXXFLAGS', 'CPPFLAGS', 'LDFLAGS', 'LDLIBS', 'OPT', 'MAKEFLAGS'];

async function toolchain(settings: RunSettings): Promise<string> {
  const versions: string[] = [];
  for (const program of ['verilator', 'g++'])
    versions.push((await runProgram([program, '--version'], settings)).output);
  return JSON.stringify([process.platform, process.arch, versions, SETTINGS.map((name) => process.env[name])]);
}

/** Returns what went wrong. */
async function build(session: Session, verilate: string[], make: string[]): Promise<string | undefined> {
  const { cwd, rtl, benches } = session;
  const tools = await toolchain(session);
  const sources = new Map([...rtl, ...someOf(benches, /_rig\.v$|\.cpp$/)]);
  const key = sourcesKey(sources, tools, verilate.join(' '), make.join(' '));
  mkdirSync(join(cwd, 'obj_dir'), { recursive: true });
  if (restore(key, join(cwd, PROGRAM))) return undefined;
  const verilated = await runProgram(verilate, session);
  if (verilated.trouble) return verilated.trouble;

  const read = (name: string): string => readFileSync(join(cwd, name), 'utf8');
  const switches = read('obj_dir/Vrig_classes.mk').match(/^VM_(COVERAGE|TIMING|TRACE\w*) = .*/gm) ?? [];
  const objectKey = (...parts: string[]): string => cacheKey(tools, make.join(' '), switches.join(), ...parts);
  const objects = [
    ...RUNTIME.map((name) => ({ name, key: objectKey(name) })),
    // The harness sees the design only through this header.
    { name: 'harness', key: objectKey(read('harness.cpp'), read('obj_dir/Vrig.h')) },
  ].map(({ name, key }) => ({ key, path: join(cwd, 'obj_dir', `${name}.o`) }));
  const missing = objects.filter(({ key, path }) => !restore(key, path));
  const made = await runProgram(make, session);
  if (made.trouble) return made.trouble;
  for (const { key, path } of missing) if (existsSync(path)) store(key, path);
  store(key, join(cwd, PROGRAM));
  return undefined;
}

export const runVerilator: Driver = async (session) => {
  const { name, rtl, vectors, waveFrom, coverage } = session;
  const [verilate, make, play] = TOOLS.verilator.commands(name, [...rtl.keys()]);
  const extras = [
    ...(waveFrom === undefined ? [] : ['--trace']),
    ...(coverage ? ['--coverage-line', '--coverage-toggle'] : []),
  ];
  const trouble = await build(session, [...verilate, ...extras], make);
  if (trouble) return { output: '', trouble };
  const feeds = [vectorText(vectors, 'inputs'), vectorText(vectors, 'outputs')];
  return runProgram([...play, '+piped', ...waveArguments(session)], session, feeds);
};
