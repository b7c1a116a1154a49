// How many planted faults `verify` finds with its default stimuli and simulator.
import { availableParallelism } from 'node:os';
import { span } from '../../src/math/integers.js';
import { section } from '../table.js';
import { ARGUMENTS } from './arguments.js';
import { MUTATED_DESIGNS } from './designs.js';
import { equivalenceOf } from './equivalence.js';
import { trialsOf, type Trial } from './trial.js';

const MUTANTS_A_CORE = 30;
const SEED = Number(process.env.SEED ?? 1);
const OTHER_SEEDS = 12;
const VERDICTS = ['Caught', 'Proved equivalent', 'Argued equivalent', 'Missed'] as const;
type Verdict = (typeof VERDICTS)[number];

async function verdictOn({ play, original, text, core, kind, line }: Trial): Promise<Verdict> {
  const missed = (why: string): Verdict => {
    console.error(`Missed in ${core} (${why}): ${line}`);
    return 'Missed';
  };
  if (await play('verilator')) return 'Caught';
  for (const seed of span(2, 1 + OTHER_SEEDS)) {
    const stimulus = await play('verilator', seed);
    if (stimulus) return missed(`${stimulus} catches it with seed ${seed}`);
  }
  const equivalence = await equivalenceOf(original, text);
  if (equivalence === 'equivalent') return 'Proved equivalent';
  const isArgued = ARGUMENTS.some((own) => own.core.test(core) && own.kinds.includes(kind) && own.line.test(line));
  return isArgued ? 'Argued equivalent' : missed(`the miter says ${equivalence}`);
}

export async function benchMutation(): Promise<string> {
  const groups = MUTATED_DESIGNS.map((file) => ({ name: file.name, trials: trialsOf(file, MUTANTS_A_CORE, SEED) }));
  const all = groups.flatMap(({ trials }) => trials);
  const verdicts = new Map<Trial, Verdict>();
  const waiting = all.values();
  const work = async (): Promise<void> => {
    for (const trial of waiting) verdicts.set(trial, await verdictOn(trial));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  const rows = [...groups, { name: 'All', trials: all }].map(({ name, trials }) => [
    name.replace('_bank', ''),
    trials.length,
    ...VERDICTS.map((verdict) => trials.filter((trial) => verdicts.get(trial) === verdict).length),
  ]);
  return section('Mutation', ['Core', 'Mutants', ...VERDICTS], rows);
}
