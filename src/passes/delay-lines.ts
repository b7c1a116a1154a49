// Makes an array of each long run of like registers, which the HDL then shifts in a loop.
import { UniqueNames } from '../dataflow/names.js';
import type { Module, Word, WordId } from '../netlist/netlist.js';

/** Fewer registers read better one by one. */
const MIN_LENGTH = 4;
/** Verilator unrolls no longer loop, and takes a loop over an array only if it can unroll it. */
const MAX_LENGTH = 64;

/** The stages by which a register follows the one before it in an array; undefined if it cannot follow it there. */
function stepBetween(earlier: Word, later: Word): number | undefined {
  const { operation: first } = earlier;
  const { operation: second } = later;
  if (first.kind !== 'register' || second.kind !== 'register' || !earlier.carries || !later.carries) return undefined;
  const isAlike =
    earlier.carries.name === later.carries.name &&
    earlier.width === later.width &&
    earlier.section === later.section &&
    earlier.isInverted === later.isInverted &&
    first.reset === second.reset &&
    first.isFreeRunning === second.isFreeRunning &&
    JSON.stringify(first.enable) === JSON.stringify(second.enable);
  return isAlike ? (later.stage ?? 0) - (earlier.stage ?? 0) : undefined;
}

export function delayLines<T extends Module>(module: T): T {
  const words = [...module.words];
  const runs: { readonly members: WordId[]; step?: number }[] = [];
  const endingIn = new Map<WordId, (typeof runs)[number]>();
  words.forEach((word, id) => {
    if (word.operation.kind !== 'register' || !word.carries || word.width === 0) return;
    const from = word.operation.from.word;
    const step = stepBetween(words[from], word);
    let run = endingIn.get(from);
    if (run && step !== undefined && step === (run.step ?? step) && run.members.length < MAX_LENGTH) {
      endingIn.delete(from);
      run.step = step;
    } else runs.push((run = { members: [] }));
    run.members.push(id);
    endingIn.set(id, run);
  });

  const names = new UniqueNames(words.map(({ name }) => name));
  for (const { members } of runs.filter(({ members }) => members.length >= MIN_LENGTH)) {
    const { name = '', count = 1 } = words[members[0]].carries ?? {};
    const suffix = words[members[0]].isInverted ? '_n' : '';
    const array = names.take(`${name}_r${names.has(`${name}_r${suffix}`) ? `_from${count}` : ''}${suffix}`);
    members.forEach((id, i) => (words[id] = { ...words[id], name: `${array}[${count + i}]`, array }));
  }
  return { ...module, words };
}
