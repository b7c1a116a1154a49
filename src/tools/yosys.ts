// Runs Yosys and nextpnr on copies of files, and gives back the one file that they were asked to write.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MissingToolError } from '../errors.js';
import { isOnPath } from './path.js';
import { runProgram, type RunSettings } from './run.js';
import { inScratch, type SourceFiles } from './scratch.js';

/** The file that a program wrote, or why it did not. */
export type ToolOutcome = { readonly result: string } | { readonly trouble: string };

/** The file that every script and command line here names as its output. */
export const RESULT = 'result.txt';

export type YosysChoice = 'native' | 'builtin';
export type Yosys = (files: SourceFiles, script: readonly string[]) => Promise<ToolOutcome>;

/** The WebAssembly Yosys, in a process of its own so that it can be stopped. It sees only the files that are named. */
export const builtinYosys = (script: string, output: string, files: Iterable<string>): string[] => [
  process.execPath,
  fileURLToPath(new URL('../../sim/yosys.js', import.meta.url)),
  script,
  output,
  ...files,
];

/** `name` stands for the program in messages. */
export function resultOf(
  name: string,
  command: readonly string[],
  files: SourceFiles,
  { signal, timeout }: Omit<RunSettings, 'cwd'>,
): Promise<ToolOutcome> {
  return inScratch(files, async (cwd) => {
    const { output, errors, trouble, isTimedOut } = await runProgram(command, { cwd, signal, timeout });
    if (!trouble) return { result: readFileSync(join(cwd, RESULT), 'utf8') };
    if (isTimedOut) return { trouble: `${name} failed: ERROR: no result after ${timeout} s` };
    const lines = (errors || output || trouble).trim().split('\n');
    const marked = lines.filter((line) => line.includes('ERROR'));
    return { trouble: `${name} failed: ${(marked.length > 0 ? marked : lines).slice(-4).join('\n')}` };
  });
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
    const reading = `read_verilog ${[...sources.keys()].filter((name) => !name.endsWith('.ys')).join(' ')}`;
    const files = new Map([...sources, ['script.ys', [reading, ...script].join('\n')]]);
    const command = isNative
      ? ['yosys', '-q', '-s', 'script.ys']
      : builtinYosys('script script.ys', RESULT, files.keys());
    return resultOf('yosys', command, files, { signal });
  };
}
