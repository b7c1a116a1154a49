import type { Section } from '../dataflow/graph.js';
import { UniqueNames } from '../dataflow/names.js';
import type { Port } from '../interface/ports.js';
import {
  wordNamed,
  type BitField,
  type Literal,
  type Module,
  type Operation,
  type Word,
  type WordId,
} from './netlist.js';

/** A word to be made. Without a range, it may hold anything that its width can. */
export type WordDraft = Omit<Word, 'operation' | 'range' | 'section'> & Partial<Pick<Word, 'range' | 'section'>>;

/** Adds words to a module, or changes them. The words that it has keep their places. */
export class ModuleEditor {
  readonly name: string;
  readonly words: Word[];
  readonly sections: Section[];
  /** That of the words made now. */
  section: Section;
  readonly names: UniqueNames;

  constructor({ name, words, sections }: Pick<Module, 'name' | 'words' | 'sections'>) {
    this.name = name;
    this.words = [...words];
    this.sections = [...sections];
    this.section = sections[0];
    this.names = new UniqueNames(words.map((word) => word.name));
  }

  get parts(): Pick<Module, 'words' | 'sections'> {
    return { words: this.words, sections: this.sections };
  }

  /** Starts a section, after all others unless a place is given. */
  open(section: Section, place = this.sections.length): void {
    this.sections.splice(place, 0, section);
    this.section = section;
  }

  add(operation: Operation, draft: WordDraft): WordId {
    const { range = { min: 0n, max: (1n << BigInt(draft.width)) - 1n }, section = this.section } = draft;
    return this.words.push({ ...draft, name: this.names.take(draft.name), operation, range, section }) - 1;
  }

  amend(word: WordId, change: Partial<Word>): void {
    this.words[word] = { ...this.words[word], ...change };
  }

  named(name: string): WordId {
    return wordNamed(this, name);
  }

  /** An or of ands. */
  flag(name: string, products: readonly (readonly Literal[])[], draft: Partial<WordDraft> = {}): Literal {
    return { word: this.add({ kind: 'logic', products }, { ...draft, name, type: 'flag', width: 1 }) };
  }

  /** The fields side by side, the top one first. */
  concat(name: string, fields: readonly BitField[], draft: Partial<WordDraft> = {}): WordId {
    const width = fields.reduce((total, field) => total + field.width, 0);
    return this.add({ kind: 'concat', fields }, { ...draft, name, type: 'bits', width });
  }

  /** A word that can hold the port's value, which is the port itself unless it is given another name. */
  port({ name, isInput, width, isFlag }: Port, operation: Operation = { kind: 'external' }, alias?: string): WordId {
    const direction = alias ? undefined : isInput ? 'input' : 'output';
    return this.add(operation, { name: alias ?? name, type: isFlag ? 'flag' : 'bits', width, direction });
  }
}
