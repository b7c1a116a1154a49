// A core's clock rate on the iCE40 HX8K. Every port gets a register, so the paths from and to its ports count too.
import { render } from '../emit/templates.js';
import type { Timing } from '../formats/synthesis-file.js';
import type { SourceFiles } from '../tools/scratch.js';
import { RESULT, type Yosys } from '../tools/yosys.js';
import { ice40Script, runPlacer } from './ice40.js';

interface Modules {
  readonly modules: Record<string, { readonly ports: Record<string, { direction: string; bits: unknown[] }> }>;
}

/** The ports are those of the Verilog itself, so any core with a `clk` can be measured. */
function harnessOf(top: string, json: string): string {
  const ports = Object.entries((JSON.parse(json) as Modules).modules[top].ports)
    .filter(([name]) => name !== 'clk')
    .map(([name, { direction, bits }]) => ({ name, isInput: direction === 'input', msb: bits.length - 1 }));
  return render('synth/registered.v', { top, ports });
}

export async function measureTiming(
  yosys: Yosys,
  sources: SourceFiles,
  top: string,
  { seeds, signal }: { readonly seeds: number; readonly signal?: AbortSignal },
): Promise<Timing | { trouble: string }> {
  const ports = await yosys(sources, [`blackbox ${top}`, 'proc', `write_json ${RESULT}`]);
  if ('trouble' in ports) return ports;
  const harnessed = new Map([...sources, ['registered.v', harnessOf(top, ports.result)]]);
  const mapped = await yosys(harnessed, ice40Script(`${top}_registered`));
  if ('trouble' in mapped) return mapped;
  const bySeed: number[] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const placed = await runPlacer(mapped.result, ['--seed', `${seed}`], signal);
    if ('trouble' in placed) return placed;
    const { fmax } = JSON.parse(placed.result) as { fmax: Record<string, { achieved: number }> };
    bySeed.push(Number(Math.min(...Object.values(fmax).map(({ achieved }) => achieved)).toFixed(1)));
  }
  return { megahertz: bySeed.toSorted((a, b) => a - b)[(seeds - 1) >> 1], bySeed };
}
