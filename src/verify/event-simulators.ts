// Icarus and GHDL, whose benches read the vectors from files.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runInTurn, type Transcript } from '../tools/run.js';
import { WAVEFORM, waveArguments, type Driver, type Session } from './session.js';
import { TOOLS, type Tool } from './tools.js';
import { VECTOR_FILES, vectorText } from './vectors.js';

/** GHDL cannot start recording late, and writes some kilobytes a clock. */
const MAX_GHDL_WAVE_BEATS = 100_000;

async function play(tool: Tool, session: Session, extras: readonly string[]): Promise<Transcript> {
  const { cwd, name, rtl, vectors, signal } = session;
  // Long stimuli take minutes to write, and a stop must not wait for that.
  for (const side of ['inputs', 'outputs'] as const)
    await writeFile(join(cwd, VECTOR_FILES[side]), vectorText(vectors, side), { signal });
  const commands = tool.commands(name, [...rtl.keys()]);
  return runInTurn(commands.with(-1, [...commands[commands.length - 1], ...extras]), session);
}

export const runIcarus: Driver = (session) => play(TOOLS.icarus, session, waveArguments(session));

export const runGhdl: Driver = (session) => {
  const { vectors, waveFrom } = session;
  if (waveFrom === undefined) return play(TOOLS.ghdl, session, []);
  const beats = vectors.slice(0, -1).reduce((total, { outputs }) => total + outputs, waveFrom);
  if (beats <= MAX_GHDL_WAVE_BEATS) return play(TOOLS.ghdl, session, [`--vcd=${WAVEFORM}`]);
  return Promise.resolve({ output: '', trouble: `GHDL would have to record all ${beats} beats before the failure` });
};
