// Icarus and GHDL, whose benches read the vectors from files.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInTurn, type Transcript } from './external.js';
import { WAVEFORM, waveArguments, type Driver, type Session } from './session.js';
import { TOOLS, type Tool } from './tools.js';
import { VECTOR_FILES, vectorText } from './vectors.js';

/** GHDL cannot start recording late, and writes some kilobytes a clock. */
const MOST_GHDL_WAVE_BEATS = 100_000;

function play(tool: Tool, session: Session, extras: readonly string[]): Promise<Transcript> {
  const { cwd, name, rtl, vectors } = session;
  for (const side of ['inputs', 'outputs'] as const)
    for (const piece of vectorText(vectors, side)) appendFileSync(join(cwd, VECTOR_FILES[side]), piece);
  const commands = tool.commands(name, [...rtl.keys()]);
  return runInTurn(commands.with(-1, [...commands[commands.length - 1], ...extras]), session);
}

export const runIcarus: Driver = (session) => play(TOOLS.icarus, session, waveArguments(session));

export const runGhdl: Driver = (session) => {
  const { vectors, waveFrom } = session;
  if (waveFrom === undefined) return play(TOOLS.ghdl, session, []);
  const beats = vectors.slice(0, -1).reduce((total, { outputs }) => total + outputs, waveFrom);
  if (beats <= MOST_GHDL_WAVE_BEATS) return play(TOOLS.ghdl, session, [`--vcd=${WAVEFORM}`]);
  return Promise.resolve({ output: '', trouble: `GHDL would have to record all ${beats} beats before the failure` });
};
