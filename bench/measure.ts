// Runs the built command line as a user would, and measures it from outside.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { DesignFile, SpecFile } from '../src/index.js';

const CLI = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const SAMPLING_MS = 250;

export interface Usage {
  readonly seconds: number;
  /** The peak over time of the resident memory of the process and all its descendants. */
  readonly megabytes: number;
}

function megabytesUnder(root: number): number {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const processes = rows.map((row) => row.trim().split(/\s+/).map(Number));
  const total = (top: number): number =>
    processes.reduce((sum, [pid, parent, rss]) => sum + (pid === top ? rss : parent === top ? total(pid) : 0), 0);
  return total(root) / 1024;
}

export async function measure(args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<Usage> {
  const start = performance.now();
  const child = spawn(process.execPath, [CLI, ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...env },
  });
  let [megabytes, messages] = [0, ''];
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
export function measureDesign(spec: SpecFile, ...flags: string[]): Promise<Designed> {
  const key = JSON.stringify([spec, flags]);
  const result =
    designed.get(key) ??
    inScratch(async (folder) => {
      writeFileSync(join(folder, 'spec.json'), JSON.stringify(spec));
      const usage = await measure(['design', join(folder, 'spec.json'), '-o', folder, ...flags]);
      const design: DesignFile = JSON.parse(readFileSync(join(folder, 'design.json'), 'utf8'));
      return { ...usage, design, adders: (design.search?.steps ?? []).reduce((sum, step) => sum + step.adders, 0) };
    });
  designed.set(key, result);
  return result;
}
