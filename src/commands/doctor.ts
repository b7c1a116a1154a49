import { indented, table } from '../report/table.js';
import { PLACER } from '../synth/ice40.js';
import { isOnPath } from '../tools/path.js';
import { askProgram } from '../tools/run.js';
import { TOOLS } from '../verify/tools.js';

export interface DoctorResult {
  readonly node: string;
  readonly tools: readonly {
    readonly name: string;
    readonly found: boolean;
    readonly version?: string;
    readonly purpose: string;
    /** If it was not found: the programs that the PATH lacks, and what liftgen does without them. */
    readonly missing?: readonly string[];
    readonly without?: string;
    readonly install?: string;
  }[];
  /** What the CLI prints. */
  readonly summary: string;
}

const SUITE = 'https://github.com/YosysHQ/oss-cad-suite-build';
const VERSION_SECONDS = 10;

const WANTED = [
  {
    ...TOOLS.verilator,
    name: 'verilator',
    flag: '--version',
    purpose: 'simulates the Verilog',
    without: 'the slower built-in simulator does that',
  },
  {
    ...TOOLS.icarus,
    name: 'icarus',
    flag: '-V',
    purpose: 'simulates the Verilog with unknown values',
    without: '--sim icarus fails',
  },
  {
    ...TOOLS.ghdl,
    name: 'ghdl',
    flag: '--version',
    purpose: 'simulates the VHDL',
    without: 'the VHDL is not simulated',
  },
  {
    programs: ['yosys'],
    debianPackages: 'yosys',
    name: 'yosys',
    flag: '-V',
    purpose: 'runs synth and prove',
    without: 'the slower built-in Yosys does that',
  },
  {
    programs: [PLACER],
    debianPackages: PLACER,
    name: PLACER,
    flag: '--version',
    purpose: "gives synth's clock rates",
    without: 'synth gives area alone',
  },
];

function versionOf(program: string, flag: string): string | undefined {
  return /\d+\.\d+(\.\d+)?/.exec(askProgram([program, flag], VERSION_SECONDS))?.[0];
}

/** Which outside tools are installed, and how to get the others. liftgen needs none of them for its main job. */
export function doctor(): DoctorResult {
  const tools = WANTED.map(
    ({ name, programs, flag, purpose, without, debianPackages }): DoctorResult['tools'][number] => {
      const missing = programs.filter((program) => !isOnPath(program));
      return missing.length === 0
        ? { name, found: true, version: versionOf(programs[0], flag), purpose }
        : { name, found: false, purpose, missing, without, install: `apt-get install ${debianPackages}` };
    },
  );
  const rows = tools.map(({ name, found, version, purpose, missing, without }) =>
    found
      ? [name, version ?? 'found, but it gives no version', purpose]
      : [name, `no ${missing?.join(', ')}`, `${purpose}; without it ${without}`],
  );
  const packages = WANTED.flatMap(({ debianPackages }, i) => (tools[i].found ? [] : debianPackages));
  const advice =
    packages.length === 0
      ? ['All tools were found.']
      : [
          'liftgen build works without them. To get them:',
          ...indented([`on Debian and Ubuntu: sudo apt-get install ${packages.join(' ')}`, `elsewhere: ${SUITE}`]),
        ];
  return {
    node: process.version,
    tools,
    summary: [...table([['node', process.version], ...rows]), '', ...advice].join('\n'),
  };
}
