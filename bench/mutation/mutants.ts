// Small faults for the Verilog of a core, one in each mutant.
import { below, type Random } from '../../src/math/random.js';

export const FAULT_KINDS = ['constant', 'bit', 'reset', 'enable', 'leg'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

export interface Mutant {
  readonly kind: FaultKind;
  /** The faulty line, which names the mutant. */
  readonly line: string;
  readonly text: string;
}

interface Edit {
  readonly at: number;
  readonly length: number;
  readonly text: string;
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** The same length of text, without what builds no logic. */
const logicOf = (verilog: string): string =>
  verilog.replace(/\/\/.*|`ifdef[^]*`endif|wire unused_bits[^;]*;|^module[^;]*;/gm, blank);

const editsAt = (logic: string, pattern: RegExp, replace: (match: RegExpExecArray) => string | undefined): Edit[] =>
  [...logic.matchAll(pattern)].flatMap((match) => {
    const text = replace(match);
    return text === undefined ? [] : [{ at: match.index, length: match[0].length, text }];
  });

const PREFIXES: Record<string, string> = { d: '', h: '0x', b: '0b' };

function constantsOffByOne(logic: string, random: Random): Edit[] {
  return editsAt(logic, /(\d+)'(s?)([dhb])([\da-f]+)/g, ([, width, signed, base, digits]) => {
    const value = BigInt(PREFIXES[base] + digits);
    const moved = value === 0n || random() < 0.5 ? value + 1n : value - 1n;
    return `${width}'${signed}d${BigInt.asUintN(Number(width), moved)}`;
  });
}

/** One bit of a word is stuck at zero. A third of the time it is the top one, as in a word that is too short. */
function bitsLost(logic: string, random: Random): Edit[] {
  const declarations = logic.matchAll(/(?:wire|reg) +(?:signed +)?\[(\d+):0\] +(\w+)/g);
  const widths = new Map([...declarations].map(([, msb, name]) => [name, Number(msb) + 1]));
  return editsAt(logic, /(\w+)((?:\[\w+\])? +<?= )([^;]*);/g, ([, name, assigning, value]) => {
    const width = widths.get(name);
    if (width === undefined || /^\d+'s?d0$/.test(value) || value.split('(').length !== value.split(')').length)
      return undefined;
    const bit = random() < 1 / 3 ? width - 1 : below(random, width);
    return `${name}${assigning}(${value}) & ~(${width}'sd1 << ${bit});`;
  });
}

function resetsDropped(logic: string): Edit[] {
  const single = editsAt(logic, /if \(rst\)(?! begin)/g, () => "if (1'b0)");
  const inBlocks = [...logic.matchAll(/if \(rst\) begin[^]*?\bend\b/g)].flatMap((block) =>
    editsAt(block[0], /[\w[\]]+ +<= [^;]*;/g, ([statement]) => `if (1'b0) ${statement}`).map((edit) => ({
      ...edit,
      at: block.index + edit.at,
    })),
  );
  return [...single, ...inBlocks];
}

/** A condition of a register, or one factor of a flag, is always true. */
const enablesDropped = (logic: string): Edit[] =>
  editsAt(
    logic,
    /(?<=if \()(?!rst\b)!?[\w[\]]+(?=\))|(?<= && )!?[\w[\]]+(?=\)| &&| \|\||;| \?)|(?<=\(|= |\|\| )!?[\w[\]]+(?= && )/g,
    ([condition]) => `(${condition} || 1'b1)`,
  );

/** A multiplexer always takes one of its legs. */
const wrongLegs = (logic: string, random: Random): Edit[] =>
  editsAt(logic, /(?<=\s)\?/g, () => (random() < 0.5 ? "&& 1'b0 ?" : "|| 1'b1 ?"));

const EDITS: Record<FaultKind, (logic: string, random: Random) => Edit[]> = {
  constant: constantsOffByOne,
  bit: bitsLost,
  reset: resetsDropped,
  enable: enablesDropped,
  leg: wrongLegs,
};

/** Up to `count` different mutants, of each kind in turn. */
export function mutantsOf(verilog: string, count: number, random: Random): Mutant[] {
  const logic = logicOf(verilog);
  const pools = FAULT_KINDS.map((kind) => ({ kind, edits: EDITS[kind](logic, random) }));
  const mutants: Mutant[] = [];
  for (let turn = 0; mutants.length < count && pools.some(({ edits }) => edits.length > 0); turn++) {
    const { kind, edits } = pools[turn % pools.length];
    if (edits.length === 0) continue;
    const [edit] = edits.splice(below(random, edits.length), 1);
    const before = verilog.slice(0, edit.at) + edit.text;
    const text = before + verilog.slice(edit.at + edit.length);
    // A block is named by all its lines.
    const opensBlock = /^.*\bbegin\n/.test(verilog.slice(edit.at));
    const end = text.indexOf(opensBlock ? ' end' : '\n', before.length);
    const line = text.slice(verilog.lastIndexOf('\n', edit.at) + 1, end);
    mutants.push({
      kind,
      text,
      line: line
        .replace(/\/\/.*/g, '')
        .replace(/\s+/g, ' ')
        .trim(),
    });
  }
  return mutants;
}
