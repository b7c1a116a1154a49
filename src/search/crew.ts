import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Piscina } from 'piscina';
import * as chores from './worker.js';

type Chores = typeof chores;
type TaskOf<Name extends keyof Chores> = Parameters<Chores[Name]>[0];
type ResultOf<Name extends keyof Chores> = ReturnType<Chores[Name]>;

/** A round never has more tasks than this, so more threads would idle. */
export const MOST_TASKS = 8;

/** Runs tasks on worker threads, or with one job on this thread. A task's result depends on the task alone. */
export class Crew {
  private readonly pool?: Piscina;

  constructor(jobs = availableParallelism()) {
    const threads = Math.min(jobs, MOST_TASKS);
    if (threads === 1) return;
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      // The beam makes many short-lived objects, which a large nursery collects for next to nothing.
      resourceLimits: { maxYoungGenerationSizeMb: Number(process.env.YG ?? 96) },
    });
  }

  async runAll<Name extends keyof Chores>(
    name: Name,
    tasks: readonly TaskOf<Name>[],
    onDone?: (result: ResultOf<Name>) => void,
  ): Promise<ResultOf<Name>[]> {
    const { pool } = this;
    const report = (result: ResultOf<Name>): ResultOf<Name> => (onDone?.(result), result);
    if (pool) return Promise.all(tasks.map(async (task) => report((await pool.run(task, { name })) as ResultOf<Name>)));
    const chore = chores[name] as (task: TaskOf<Name>) => ResultOf<Name>;
    const results: ResultOf<Name>[] = [];
    for (const task of tasks) {
      // Lets Ctrl-C in. The copies make this thread see what a worker would.
      await setImmediate();
      results.push(report(structuredClone(chore(structuredClone(task)))));
    }
    return results;
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }
}
