// Whether a mutant does what its core does, for all inputs and all time. Yosys builds the miter, and its ABC proves it.
import { runInTurn } from '../../src/tools/run.js';
import { inScratch } from '../../src/tools/scratch.js';

const SECONDS = 6;

interface Port {
  readonly isInput: boolean;
  readonly range: string;
  readonly name: string;
}

const portsOf = (verilog: string): Port[] =>
  [...verilog.matchAll(/^ +(input|output) +wire +(\[\d+:0\])? *(\w+)/gm)].map(([, way, range = '', name]) => ({
    isInput: way === 'input',
    range,
    name,
  }));

/** Both start with a reset. Outputs count while tvalid is high, and a byte of tdata while its tkeep is. */
function miterOf(ports: readonly Port[]): string {
  const inputs = ports.filter(({ isInput }) => isInput);
  const outputs = ports.filter(({ isInput }) => !isInput);
  const instance = (module: string): string[] => {
    const netOf = ({ isInput, name }: Port): string =>
      name === 'rst' ? 'rst || !started' : isInput ? name : `${module}_${name}`;
    return [
      ...outputs.map(({ range, name }) => `wire ${range} ${module}_${name};`),
      `${module} ${module}_core (${ports.map((port) => `.${port.name}(${netOf(port)})`).join(', ')});`,
    ];
  };
  const differs = (name: string): string => `original_${name} != mutant_${name}`;
  const keptBytes = Number(/\d+/.exec(outputs.find(({ name }) => name === 'm_axis_tkeep')?.range ?? '') ?? -1) + 1;
  const differences = outputs.flatMap(({ name }) => {
    if (/tvalid|tready/.test(name)) return [differs(name)];
    if (name !== 'm_axis_tdata' || keptBytes === 0) return [`original_m_axis_tvalid && ${differs(name)}`];
    return Array.from(
      { length: keptBytes },
      (_, i) => `original_m_axis_tvalid && original_m_axis_tkeep[${i}] && ${differs(`${name}[${8 * i} +: 8]`)}`,
    );
  });
  return [
    `module miter (${inputs.map(({ range, name }) => `input ${range} ${name}`).join(', ')}, output differ);`,
    'reg started = 0;',
    'always @(posedge clk) started <= 1;',
    ...instance('original'),
    ...instance('mutant'),
    `assign differ = started && (${differences.join(' || ')});`,
    'endmodule',
  ].join('\n');
}

export type Equivalence = 'equivalent' | 'different' | 'undecided';

export function equivalenceOf(original: string, mutant: string): Promise<Equivalence> {
  const renamed = (verilog: string, name: string): string => verilog.replace(/^module \w+/m, `module ${name}`);
  const files = new Map([
    ['original.v', renamed(original, 'original')],
    ['mutant.v', renamed(mutant, 'mutant')],
    ['miter.v', miterOf(portsOf(original))],
  ]);
  const script = [
    'read_verilog original.v mutant.v miter.v',
    'prep -flatten -top miter',
    'memory_map; techmap; dffunmap; setundef -zero -undriven -init; opt_expr; aigmap; opt_clean',
    'write_aiger miter.aig',
  ].join('; ');
  const commands = [
    ['yosys', '-q', '-p', script],
    ['yosys-abc', '-c', 'read miter.aig; strash; dprove'],
  ];
  return inScratch(files, async (cwd) => {
    const { output, trouble } = await runInTurn(commands, { cwd, timeout: SECONDS });
    if (trouble && !trouble.includes('was stopped')) throw new Error(trouble);
    if (/Networks are equivalent/.test(output)) return 'equivalent';
    return /not equivalent|was asserted/i.test(output) ? 'different' : 'undecided';
  });
}
