// Options that several commands share.
import { InvalidArgumentError, Option } from 'commander';

export function integerFlag(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^[+-]?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export const outOption = (): Option => new Option('-o, --out <DIR>', 'the output folder (default: hdl-out/<name>)');

export interface JsonFlag {
  readonly json?: boolean;
}

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON');

export const verifyOptions = (): Option[] => [
  new Option('--sim <simulator>', 'the simulator (default: verilator if installed, else builtin)').choices([
    'verilator',
    'icarus',
    'ghdl',
    'builtin',
    'all',
  ]),
  new Option('--junit <FILE>', 'also write the results as JUnit XML'),
];

/** 32767, 0.5 or 1/256. */
function factor(text: string): number {
  const [above, below = 1, ...more] = text.split('/').map(Number);
  if (more.length === 0 && Number.isFinite(above / below) && above / below !== 0) return above / below;
  throw new InvalidArgumentError('It must be a number other than 0, such as 32767, 0.5 or 1/256.');
}

export const inputOption = (purpose: string): Option =>
  new Option('--input <FILE>', `${purpose}: WAV, NumPy, CSV, text, memory words or raw; or PGM, PPM or PNG`);

function radixOption(): Option {
  const option = new Option('--radix <N>', 'of the words of a text or memory file').choices(['2', '10', '16']);
  const check = option.parseArg;
  return option.argParser((text) => Number(check?.(text, undefined)));
}

/** How --input is read. */
export const signalOptions = (): Option[] => [
  new Option('--raw <TYPE>', 'the input is bare samples, such as s16le, or s16le:2 for two channels'),
  new Option('--channel <LIST>', "the input's channels or columns to take, by number from 1 or by heading").argParser(
    (text) => text.split(',').map((name) => name.trim()),
  ),
  new Option('--scale <X>', 'multiply the input by this, and round it').argParser(factor),
  radixOption(),
  new Option('--word-bits <N>', "the bits of the input's words in radix 2 or 16, sign included").argParser(
    integerFlag(1, 4000),
  ),
];
export const yosysOption = (): Option =>
  new Option('--yosys <which>', 'the installed Yosys, or the WebAssembly one (default: native if installed)').choices([
    'native',
    'builtin',
  ]);

export const maxDepthOption = (least: number): Option =>
  new Option('--max-depth <N>', 'the most adders in a row').argParser(integerFlag(least, 64));

export const searchOptions = (): Option[] => [
  new Option('--seed <N>', "the search's seed, instead of the spec's").argParser(integerFlag(0, 2 ** 32 - 1)),
  new Option('--effort <effort>', "the search's budget, instead of the spec's").choices([
    'quick',
    'normal',
    'thorough',
  ]),
  new Option('--jobs <N>', 'worker threads (default: one a core); the result does not depend on it').argParser(
    integerFlag(1, 256),
  ),
  maxDepthOption(1),
];

export const example = (command: string): string => `\nExample:\n  liftgen ${command}`;
