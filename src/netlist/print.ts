// A netlist as text, a line for each word that is built.
import { combinationalText, mapCombinational } from '../dataflow/combinational.js';
import { typeText } from '../dataflow/print.js';
import type { BitField, Literal, Module, Operand, Operation, WordId } from './netlist.js';

export function printNetlist({ name, words, sections, instance }: Module): string {
  const nameOf = (word: WordId): string => words[word].name;
  const operand = ({ word, shift }: Operand): string => `${nameOf(word)}${shift > 0 ? `<<${shift}` : ''}`;
  const literal = ({ word, bit, inverted }: Literal): string =>
    `${inverted ? '!' : ''}${nameOf(word)}${bit === undefined ? '' : `[${bit}]`}`;
  const field = ({ word, lsb, width, inverted }: BitField): string =>
    `${inverted ? '~' : ''}${word === undefined ? '0' : nameOf(word)}[${lsb + width - 1}:${lsb}]`;
  const clause = (word: string, literals: readonly Literal[] = []): string =>
    literals.length > 0 ? ` ${word} ${literals.map(literal).join(' & ')}` : '';
  const at = (address: readonly WordId[]): string => `at ${address.map(nameOf).join(', ')}`;

  function operationText(operation: Operation): string {
    switch (operation.kind) {
      case 'external':
        return 'external';
      case 'concat':
        return `{${operation.fields.map(field).join(', ')}}`;
      case 'register':
        return `register ${operand(operation.from)}${clause('when', operation.enable)}${operation.reset ? ' with reset' : ''}${operation.isFreeRunning ? ' running free' : ''}`;
      case 'delay':
        return `${operation.beats} registers ${operand(operation.from)}${clause('when', operation.enable)}`;
      case 'counter':
        return `count modulo ${operation.modulus}${operation.start ? ` from ${operation.start}` : ''}${clause('when', operation.enable)}${clause('clear', operation.clear)}`;
      case 'ram':
        return `write ${operand(operation.from)} into ${operation.depth} words ${at(operation.address)}${clause('when', operation.enable)}`;
      case 'ramRead':
        return `read ${nameOf(operation.ram)} ${at(operation.address)}${clause('when', operation.enable)}`;
      default:
        return combinationalText(mapCombinational(operation, { data: operand, count: operand, flag: literal }));
    }
  }

  const lines = sections
    .flatMap((section) => words.filter((word) => word.section === section && word.width > 0))
    .map(({ name, type, width, operation, stage, direction, silent, isInverted }) => {
      const remarks = [
        direction ?? (stage !== undefined && `stage ${stage}`),
        isInverted && 'inverted',
        silent && `silent ${silent}`,
      ];
      const place = remarks.filter(Boolean).join(', ');
      return `  ${name}: ${typeText(type, width)} = ${operationText(operation)}${place ? `  (${place})` : ''}`;
    });
  const connections = instance?.connections.map(({ port, word }) => `${port}=${nameOf(word)}`);
  const inner = instance ? [`  instance ${instance.module} ${connections?.join(' ')}`] : [];
  return [`netlist ${name}`, ...lines, ...inner, ''].join('\n');
}
