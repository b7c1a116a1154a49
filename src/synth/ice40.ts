// The iCE40 flow: Yosys maps a core, and nextpnr packs it into logic cells and places them on an HX8K.
import { isOnPath } from '../tools/path.js';
import { RESULT, resultOf, type ToolOutcome } from '../tools/yosys.js';

export const PLACER = 'nextpnr-ice40';
/** Its router can loop for ever, as on a carry cell with one net on both inputs. */
const PLACER_SECONDS = 180;

/** A newer Yosys leaves a cell for each flattened module, which an older nextpnr cannot place. */
export const DROP_SCOPES = 'delete t:$scopeinfo';

export const ice40Script = (top: string): string[] => [`synth_ice40 -top ${top}`, DROP_SCOPES, `write_json ${RESULT}`];

type Net = number | string;

export interface MappedModule {
  readonly ports: Record<string, { readonly bits: Net[] }>;
  readonly cells: Record<string, { readonly type: string; readonly connections: Record<string, Net[]> }>;
}

export interface MappedFile {
  readonly creator: string;
  readonly modules: Record<string, MappedModule>;
}

/** Gives nextpnr's report. */
export function runPlacer(json: string, options: readonly string[], signal?: AbortSignal): Promise<ToolOutcome> {
  const device = ['--hx8k', '--package', 'ct256', '--timing-allow-fail'];
  const command = [PLACER, '-q', ...device, ...options, '--json', 'mapped.json', '--report', RESULT];
  return resultOf(PLACER, command, new Map([['mapped.json', json]]), { signal, timeout: PLACER_SECONDS });
}

/** The logic cells after nextpnr's packing, if it is installed. The core need not fit the device. */
export async function packedByPlacer(json: string, signal?: AbortSignal): Promise<number | undefined> {
  const outcome = isOnPath(PLACER) ? await runPlacer(json, ['--pack-only'], signal) : undefined;
  if (!outcome || 'trouble' in outcome) return undefined;
  return (JSON.parse(outcome.result) as { utilization: Record<string, { used: number }> }).utilization.ICESTORM_LC.used;
}

/** Without nextpnr: a flip-flop shares the cell of a LUT that feeds only it, and a carry that of a LUT with its inputs. */
export function logicCellsOf({ ports, cells }: MappedModule): number {
  const all = Object.values(cells);
  const ofType = (pattern: RegExp): Record<string, Net[]>[] =>
    all.filter(({ type }) => pattern.test(type)).map(({ connections }) => connections);
  const ends = new Map<Net, number>();
  const nets = [...Object.values(ports).map(({ bits }) => bits), ...ofType(/./).flatMap((own) => Object.values(own))];
  for (const net of nets.flat()) ends.set(net, (ends.get(net) ?? 0) + 1);
  const luts = ofType(/^SB_LUT4/);
  const soleOutputs = new Set(luts.map(({ O: [net] }) => net).filter((net) => ends.get(net) === 2));
  const inputPairs = new Set(luts.map(({ I1, I2 }) => `${I1[0]} ${I2[0]}`));
  const loneFlipFlops = ofType(/^SB_DFF/).filter(({ D: [net] }) => !soleOutputs.has(net));
  const loneCarries = ofType(/^SB_CARRY/).filter(({ I0, I1 }) => !inputPairs.has(`${I0[0]} ${I1[0]}`));
  return luts.length + loneFlipFlops.length + loneCarries.length;
}
