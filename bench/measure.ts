// Runs the built command line as a user would, and measures it from outside.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseDesign } from '../src/formats/design-file.js';
import { sourceOf } from '../src/formats/source.js';
import type { DesignFile, SpecFile, WaveletSpecFile } from '../src/index.js';
import { addersIn } from '../src/ladder/findings.js';

export const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const SAMPLING_MS = 250;

export interface Usage {
  readonly seconds: number;
  /** The peak over time of the resident memory of the process and all its descendants. */
  readonly megabytes: number;
}

/** From Linux's /proc, since starting `ps` would take time from what is measured. */
function megabytesUnder(root: number): number {
  const rows = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const status = readFileSync(`/proc/${pid}/status`, 'utf8');
        return [[pid, /^PPid:\s+(\d+)/m.exec(status)?.[1], /^VmRSS:\s+(\d+)/m.exec(status)?.[1] ?? 0].map(Number)];
      } catch {
        return []; // It has just ended.
      }
    });
  const total = (top: number): number =>
    rows.reduce((sum, [pid, parent, rss]) => sum + (pid === top ? rss : parent === top ? total(pid) : 0), 0);
  return total(root) / 1024;
}

/** `launcher` is a command that runs the rest of its line, such as `taskset`. */
export async function measure(
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
  launcher: readonly string[] = [],
): Promise<Usage> {
  const start = performance.now();
  const [program, ...line] = [...launcher, process.execPath, CLI, ...args];
  const child = spawn(program, line, { stdio: ['ignore', 'ignore', 'pipe'], env: { ...process.env, ...env } });
  let megabytes = 0;
  let messages = '';
  child.stderr.on('data', (text) => (messages += text));
  const sampler = setInterval(
    () => (megabytes = Math.max(megabytes, megabytesUnder(child.pid as number))),
    SAMPLING_MS,
  );
  const [status] = await once(child, 'close');
  clearInterval(sampler);
  if (status !== 0) throw new Error(`liftgen ${args.join(' ')} exited with ${status}:\n${messages}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: Math.round(megabytes) };
}

export async function inScratch<T>(job: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'liftgen-bench-'));
  try {
    return await job(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export interface Designed extends Usage {
  readonly design: DesignFile;
  readonly adders: number;
}

const designed = new Map<string, Promise<Designed>>();

/** `liftgen design`, run once for each spec and set of flags, however many tables show it. */
export function measureDesign(
  spec: SpecFile | WaveletSpecFile,
  flags: readonly string[] = [],
  launcher: readonly string[] = [],
): Promise<Designed> {
  const key = JSON.stringify([spec, flags, launcher]);
  const result =
    designed.get(key) ??
    inScratch(async (folder) => {
      writeFileSync(join(folder, 'spec.json'), JSON.stringify(spec));
      const usage = await measure(['design', join(folder, 'spec.json'), '-o', folder, ...flags], {}, launcher);
      const design: DesignFile = JSON.parse(readFileSync(join(folder, 'design.json'), 'utf8'));
      return { ...usage, design, adders: addersIn(parseDesign(sourceOf(design, 'design.json'), console.error)) };
    });
  designed.set(key, result);
  return result;
}
