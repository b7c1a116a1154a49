import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from '../formats/text-file.js';
import { isOnPath } from './tools.js';

/** What a simulator is given, by file name. */
export type SourceFiles = ReadonlyMap<string, string | Buffer>;

/** What a bench printed, and what went wrong if it did not run to its end. */
export interface Transcript {
  readonly output: string;
  readonly trouble?: string;
}

function runCommand([program, ...args]: readonly string[], cwd: string, signal?: AbortSignal): Promise<Transcript> {
  const env = { ...(isOnPath('ccache') ? { OBJCACHE: 'ccache' } : {}), ...process.env, TMPDIR: cwd };
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env, signal, maxBuffer: 2 ** 28 }, (error, output, errors) => {
      const said = (errors.trim() || output.trim()).split('\n').slice(0, 8).join('\n');
      const ending = error?.signal ? `was killed by ${error.signal}` : 'failed';
      resolve({ output, trouble: error ? `${program} ${ending}:\n${said || error.message}` : undefined });
    });
  });
}

/** Runs commands on copies of the files, in a folder whose path is plain enough for Verilator's makefiles. */
export async function runInScratch(
  files: SourceFiles,
  commands: readonly string[][],
  signal?: AbortSignal,
): Promise<Transcript> {
  const root = /^[\w/\\:.~-]+$/.test(tmpdir()) ? tmpdir() : '/tmp';
  let scratch: string | undefined;
  try {
    scratch = mkdtempSync(join(root, 'liftgen-'));
    for (const [name, text] of files) writeFileSync(join(scratch, name), text);
    let transcript: Transcript = { output: '' };
    for (const command of commands) {
      transcript = await runCommand(command, scratch, signal);
      signal?.throwIfAborted();
      if (transcript.trouble) break;
    }
    return transcript;
  } catch (error) {
    throw fileError(root, 'write', error);
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
