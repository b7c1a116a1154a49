// What every netlist must keep to.
import { itemInCycle } from '../dataflow/check.js';
import { bitsRead } from './bits.js';
import { isClocked, readsOf, type Module, type Word } from './netlist.js';

/** A stage reads its own logic, and the registers that it or the stage before loads. */
function isInReach(reader: Word, source: Word): boolean {
  if (reader.stage === undefined || source.stage === undefined || source.isSteady) return true;
  if (reader.operation.kind === 'delay') return source.stage <= reader.stage;
  if (source.operation.kind === 'ram') return reader.operation.kind === 'ramRead';
  return reader.stage === source.stage || (isClocked(source.operation) && reader.stage === source.stage + 1);
}

function wordFaults(reader: Word, words: readonly Word[]): string[] {
  const { name, operation, width } = reader;
  const reads = readsOf(operation);
  if (reads.words.some((word) => !words.at(word))) return [`${name} reads a word that is not there`];
  const shiftedOut = reads.data.filter((operand) => bitsRead(operation, width, operand) <= 0).map(({ word }) => word);
  const faults = reads.words.flatMap((word) => {
    const source = words[word];
    if (width > 0 && source.width === 0 && !shiftedOut.includes(word))
      return `${name} reads ${source.name}, which is not built`;
    if (source.direction === 'output') return `${name} reads the output ${source.name}, which VHDL-93 forbids`;
    if (
      source.operation.kind === 'register' &&
      source.operation.isFreeRunning &&
      reader.stage === source.stage &&
      operation.kind !== 'delay'
    )
      return `${name} reads the past of ${source.name}, which does not wait for a beat`;
    return isInReach(reader, source)
      ? []
      : `${name} in stage ${reader.stage} reads ${source.name} in stage ${source.stage}`;
  });
  const control = reads.flags.filter(({ word, bit }) => (words[word].type === 'flag') !== (bit === undefined));
  return [...faults, ...control.map(({ word }) => `${name} is steered by ${words[word].name}, which is not one bit`)];
}

export function netlistFaults({ words, sections }: Module): string[] {
  const faults = words.flatMap((word) => wordFaults(word, words));
  if (faults.length > 0) return faults;
  // VHDL's names ignore case.
  if (new Set(words.map(({ name }) => name.toLowerCase())).size < words.length) faults.push('two words have one name');
  for (const { name, section } of words) if (!sections.includes(section)) faults.push(`${name} is in no section`);
  const inCycle = itemInCycle(words.length, (word) => {
    const { operation } = words[word];
    return isClocked(operation) ? [] : readsOf(operation).words;
  });
  return inCycle === undefined ? faults : [...faults, `${words[inCycle].name} depends on a loop with no register`];
}
