import { digitTreeExtras } from './digit-trees.js';
import { Pool } from './pool.js';
import { countingBound, type Problem } from './problem.js';
import { quickNodes } from './quick.js';

export function startingExtras(problem: Problem): number[] {
  const pool = new Pool(problem, quickNodes(problem) ?? []);
  if (!pool.reach()) pool.refill(digitTreeExtras(problem));
  return pool.neededExtras();
}

export function solve(problem: Problem, effort: string): { extras: number[]; lowerBound: number } {
  void effort;
  return { extras: startingExtras(problem), lowerBound: countingBound(problem) };
}
