// Runs Yosys and nextpnr on copies of files, and gives back the one file that they were asked to write.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { MissingToolError } from '../errors.js';
import type { CoreEntry } from '../formats/manifest-file.js';
import { fileError, readBytes } from '../formats/text-file.js';
import { copyName, isOnPath } from '../verify/tools.js';

/** What a program is given, by file name. */
export type Inputs = ReadonlyMap<string, string | Buffer>;

/** The file that a program wrote, or why it did not. */
export type Outcome = { readonly result: string } | { readonly trouble: string };

/** The file that every script and command line here names as its output. */
export const RESULT = 'result.txt';

export type YosysChoice = 'native' | 'builtin';
export type Yosys = (files: Inputs, script: readonly string[]) => Promise<Outcome>;

function troubleOf(program: string, said: string): Outcome {
  const lines = said.trim().split('\n');
  const errors = lines.filter((line) => line.includes('ERROR'));
  return { trouble: `${program} failed: ${(errors.length > 0 ? errors : lines).slice(-4).join('\n')}` };
}

/** Without `seconds` there is no time limit. */
export async function runProgram(
  [program, ...args]: readonly string[],
  files: Inputs,
  signal?: AbortSignal,
  seconds = 0,
): Promise<Outcome> {
  let scratch: string | undefined;
  try {
    const cwd = (scratch = mkdtempSync(join(tmpdir(), 'liftgen-')));
    for (const [name, text] of files) writeFileSync(join(cwd, name), text);
    // Yosys hands ABC the path of a temporary folder without quotes, so that path must be free of spaces.
    const options = { cwd, signal, timeout: 1000 * seconds, env: { ...process.env, TMPDIR: '.' }, maxBuffer: 2 ** 28 };
    const failure = await new Promise<string | undefined>((done) => {
      execFile(program, args, options, (error, output, errors) =>
        done(
          error?.killed ? `ERROR: no result after ${seconds} s` : error ? errors || output || error.message : undefined,
        ),
      );
    });
    signal?.throwIfAborted();
    return failure ? troubleOf(program, failure) : { result: readFileSync(join(cwd, RESULT), 'utf8') };
  } catch (error) {
    throw fileError(tmpdir(), 'write', error);
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function runWebAssembly(args: string[], files: Inputs): Promise<Outcome> {
  const { runYosys, Exit } = await import('@yowasp/yosys');
  let said = '';
  const listen = (bytes: Uint8Array | null): void => void (said += bytes ? Buffer.from(bytes).toString() : '');
  try {
    const options = { stdout: listen, stderr: listen, fetchProgress: (): void => undefined };
    const tree = await runYosys(args, Object.fromEntries(files), options);
    return { result: Buffer.from(tree?.[RESULT] as string).toString() };
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    return troubleOf('yosys', said);
  }
}

/** The installed Yosys, or without one the WebAssembly Yosys that comes with liftgen. It reads all but scripts first. */
export function chooseYosys(choice: YosysChoice | undefined, signal?: AbortSignal): Yosys {
  const isNative = choice !== 'builtin' && isOnPath('yosys');
  if (choice === 'native' && !isNative) {
    throw new MissingToolError(
      'yosys: not found on the PATH. Install it (Debian and Ubuntu: apt-get install yosys), or use --yosys builtin',
    );
  }
  return (sources, script) => {
    signal?.throwIfAborted();
    const reading = `read_verilog ${[...sources.keys()].filter((name) => !name.endsWith('.ys')).join(' ')}`;
    const files = new Map([...sources, ['script.ys', [reading, ...script].join('\n')]]);
    const args = ['-q', '-s', 'script.ys'];
    return isNative ? runProgram(['yosys', ...args], files, signal) : runWebAssembly(args, files);
  };
}

/** A core's Verilog as it is on disk. */
export const verilogOf = (folder: string, core: CoreEntry): Map<string, Buffer> =>
  new Map(core.verilog.map((path) => [copyName(path), readBytes(resolve(folder, path))]));
