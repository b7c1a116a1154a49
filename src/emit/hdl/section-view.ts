// A module's words by section: their declarations, their logic stage by stage, and their processes.
import type { Section } from '../../dataflow/graph.js';
import { signedWidth } from '../../math/interval.js';
import { inOrder, isClocked, readsOf, type Module, type Word, type WordType } from '../../netlist/netlist.js';
import {
  counterView,
  groupedBy,
  processView,
  ramPortViews,
  registerLines,
  arraySliceOf,
  wordsOfKind,
} from './clocked-view.js';
import type { CounterView, ProcessView, RamPortsView } from './clocked-view.js';
import { longest, wrapped } from './text.js';
import { valueView, type ValueView } from './word-view.js';

interface TypeView {
  readonly type: WordType;
  readonly width: number;
  readonly msb: number;
  readonly lsb: number;
  /** The characters of the section's longest msb, and of its longest type in Verilog. */
  readonly msbWidth: number;
  readonly typeWidth: number;
}

interface DeclarationView extends TypeView {
  readonly name: string;
  readonly nameWidth: number;
  readonly isWire: boolean;
  /** For an array: its indices, and that it is a delay line and no RAM. */
  readonly elements:
    | { readonly first: number; readonly last: number; readonly isDelayLine: boolean; readonly neverCollides: boolean }
    | false;
}

type WireView = TypeView &
  ValueView & {
    readonly name: string;
    readonly nameWidth: number;
    /** It is a port, or something before it reads it. */
    readonly isDeclared: boolean;
    readonly above: string;
    readonly beside: string;
  };

export interface SectionView {
  readonly title: string;
  readonly label: string;
  readonly description: readonly string[];
  /** All its words but the ports, as VHDL declares them. */
  readonly signals: readonly DeclarationView[];
  /** What Verilog must declare before its logic: the clocked words, and what it reads of later sections. */
  readonly declarations: readonly DeclarationView[];
  readonly stages: readonly { readonly heading: string | false; readonly wires: readonly WireView[] }[];
  readonly counters: readonly CounterView[];
  readonly ramPorts: readonly RamPortsView[];
  readonly registers: ProcessView | false;
  /** The registers with an asynchronous reset. Any other in their process would have to hold during it. */
  readonly asynchronous: ProcessView | false;
}

/** These fill their lines, so their notes go above. */
const LONG_FORMS: readonly ValueView['form'][] = ['sum', 'sharedSign', 'select', 'table'];

const isLogic = ({ operation }: Word): boolean => !isClocked(operation) && operation.kind !== 'external';

function noteOf({ note, type, width, range }: Word): string {
  const isPartial = type === 'signed' && width < signedWidth(range);
  return [note, isPartial && `only bits ${width - 1} to 0 are needed`].filter(Boolean).join('; ');
}

function typeView({ type, width, lsb = 0 }: Word, msbWidth: number): TypeView {
  return { type, width, msb: lsb + width - 1, lsb, msbWidth, typeWidth: 'signed [:0]'.length + msbWidth };
}

class SectionViewer {
  private readonly built: readonly Word[];
  private readonly bySection: ReadonlyMap<Section, readonly Word[]>;
  private readonly arrays: ReadonlyMap<string | undefined, readonly Word[]>;
  /** Verilog wants a name declared before it is read. */
  private readonly declared = new Set<Word>();
  /** Those that were declared before they got their value. */
  private readonly forward = new Set<Word>();

  constructor(
    private readonly module: Module,
    private readonly outputStage?: number,
  ) {
    this.built = inOrder(module).map((word) => module.words[word]);
    this.bySection = new Map(groupedBy(this.built, ({ section }) => section).map((own) => [own[0].section, own]));
    const elements = module.words.filter(({ array }) => array !== undefined);
    this.arrays = new Map(groupedBy(elements, ({ array }) => array).map((own) => [own[0].array, own]));
    for (const word of this.built) if (word.direction) this.declared.add(word);
  }

  /** Sections must be viewed in their order. */
  view(section: Section): SectionView {
    const { words, hardware } = this.module;
    const own = this.bySection.get(section) ?? [];
    const stages = groupedBy(own.filter(isLogic), ({ stage }) => stage).sort(
      ([a], [b]) => (a.stage ?? 0) - (b.stage ?? 0),
    );
    const registers = wordsOfKind(own, 'register');
    const isApart = ({ operation }: (typeof registers)[number]): boolean =>
      operation.reset && hardware.asyncReset === true;
    const others = [
      ...registerLines(registers).flat(),
      ...own.filter((word) => !isLogic(word) && word.operation.kind !== 'register'),
    ];
    const early = this.declareEarly(stages.flat(), others);
    const msbWidth = longest([...own, ...early].map(({ width, lsb = 0 }) => lsb + width - 1));
    const shown = section.description.flatMap((line) => {
      if (typeof line === 'string') return [line];
      return this.built.some(({ name }) => line.names.test(name)) ? [line.text] : [];
    });
    return {
      title: section.title,
      label: section.title
        .toLowerCase()
        .replace(/ (?=\d)/g, '')
        .replace(/\W+/g, '_'),
      description: shown.flatMap(wrapped),
      signals: this.declarationsOf(
        [...stages.flat(), ...others].filter(({ direction }) => !direction),
        msbWidth,
      ),
      declarations: this.declarationsOf([...early], msbWidth),
      stages: stages.map((wires) => ({ heading: this.headingOf(wires[0]), wires: this.wireViews(wires, msbWidth) })),
      counters: wordsOfKind(own, 'counter').map((counter) => counterView(counter, words)),
      ramPorts: ramPortViews(own, words),
      registers: processView(
        registers.filter((word) => !isApart(word)),
        words,
      ),
      asynchronous: processView(registers.filter(isApart), words),
    };
  }

  /** The words that are not declared with their value, in a section that prints these wires and then those processes. */
  private declareEarly(wires: readonly Word[], clocked: readonly Word[]): Set<Word> {
    const early = new Set<Word>();
    const need = (word: Word): void => {
      if (this.declared.has(word) || word.width === 0) return;
      for (const each of this.arrays.get(word.array) ?? [word]) {
        early.add(each);
        this.declared.add(each);
        this.forward.add(each);
      }
    };
    clocked.forEach(need);
    for (const word of [...wires, ...clocked]) {
      for (const source of readsOf(word.operation).words) need(this.module.words[source]);
      this.declared.add(word);
    }
    return early;
  }

  private declarationsOf(words: readonly Word[], msbWidth: number): DeclarationView[] {
    const lines = groupedBy(words, ({ array, name }) => array ?? name);
    const nameWidth = longest(lines.map(([{ array, name }]) => array ?? name));
    return lines.map((line) => {
      const [word] = line;
      const { operation } = word;
      const run = arraySliceOf(line);
      const isCase = operation.kind === 'lookup' && valueView(word, operation, this.module.words).form === 'table';
      const ram = operation.kind === 'ram' && {
        first: 0,
        last: operation.depth - 1,
        isDelayLine: false,
        neverCollides: operation.neverCollides ?? false,
      };
      return {
        ...typeView(word, msbWidth),
        name: word.array ?? word.name,
        nameWidth,
        isWire: !isClocked(operation) && !isCase,
        elements: run ? { first: run.first, last: run.last, isDelayLine: true, neverCollides: false } : ram,
      };
    });
  }

  private headingOf({ stage }: Word): string | false {
    return stage !== undefined && `Stage ${stage}${stage === this.outputStage ? ', the output port' : ''}`;
  }

  private wireViews(wires: readonly Word[], msbWidth: number): WireView[] {
    const nameWidth = longest(wires.map(({ name }) => name));
    return wires.flatMap((word) => {
      const { name, operation, direction } = word;
      if (isClocked(operation) || operation.kind === 'external') return [];
      const value = valueView(word, operation, this.module.words);
      const isLong = LONG_FORMS.includes(value.form);
      const note = noteOf(word);
      const isDeclared = direction !== undefined || this.forward.has(word);
      return {
        ...typeView(word, msbWidth),
        ...value,
        name,
        nameWidth,
        isDeclared,
        above: isLong ? note : '',
        beside: isLong ? '' : note,
      };
    });
  }
}

/** A section with nothing to say or to show is left out. */
export function sectionViews(module: Module, outputStage?: number): SectionView[] {
  const viewer = new SectionViewer(module, outputStage);
  return module.sections
    .map((section) => viewer.view(section))
    .filter(({ description, signals, stages }) => description.length + signals.length + stages.length > 0);
}
