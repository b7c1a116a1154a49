import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type * as tasks from './worker.js';

type Tasks = typeof tasks;
type TaskOf<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type ResultOf<Name extends keyof Tasks> = ReturnType<Tasks[Name]>;

/** A round never has more tasks than this, so more threads would idle. */
const MAX_THREADS = 8;

/** Runs tasks on worker threads. A task's result depends on the task alone. */
export class WorkerPool {
  private readonly pool: Piscina;

  constructor(jobs = availableParallelism()) {
    const threads = Math.min(jobs, MAX_THREADS);
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      // The beam makes many short-lived objects, which a large nursery collects for next to nothing.
      resourceLimits: { maxYoungGenerationSizeMb: 96 },
    });
  }

  async run<Name extends keyof Tasks>(name: Name, task: TaskOf<Name>, signal?: AbortSignal): Promise<ResultOf<Name>> {
    return (await this.pool.run(task, { name, signal })) as ResultOf<Name>;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
