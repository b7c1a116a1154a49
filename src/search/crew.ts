import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type * as chores from './worker.js';

type Chores = typeof chores;
type TaskOf<Name extends keyof Chores> = Parameters<Chores[Name]>[0];
type ResultOf<Name extends keyof Chores> = ReturnType<Chores[Name]>;

/** A round never has more tasks than this, so more threads would idle. */
const MOST_THREADS = 8;

/** Runs tasks on worker threads. A task's result depends on the task alone. */
export class Crew {
  private readonly pool: Piscina;

  constructor(jobs = availableParallelism()) {
    const threads = Math.min(jobs, MOST_THREADS);
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      // The beam makes many short-lived objects, which a large nursery collects for next to nothing.
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
    });
  }

  async run<Name extends keyof Chores>(name: Name, task: TaskOf<Name>, signal?: AbortSignal): Promise<ResultOf<Name>> {
    return (await this.pool.run(task, { name, signal })) as ResultOf<Name>;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
