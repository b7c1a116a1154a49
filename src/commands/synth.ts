import { join } from 'node:path';
import * as z from 'zod';
import { choice, listOf, number, wholeNumber } from '../formats/fields.js';
import { toJson } from '../formats/json.js';
import { manifestIn } from '../formats/manifest-file.js';
import { checkWritable, writeFolder } from '../formats/output-folder.js';
import { checked, sourceOf } from '../formats/source.js';
import { SYNTHESIS_FILE, verilogDigest, type SynthesisFile } from '../formats/synthesis-file.js';
import { TARGETS, type TargetName } from '../ladder/hardware.js';
import { synthesisSummary } from '../report/synthesis.js';
import { measureArea } from '../synth/area.js';
import { verilogOf } from '../synth/sources.js';
import { PLACER } from '../synth/ice40.js';
import { measureTiming } from '../synth/timing.js';
import { isOnPath } from '../tools/path.js';
import type { SourceFiles } from '../tools/scratch.js';
import { chooseYosys, type YosysChoice } from '../tools/yosys.js';
import { checkpoint, messenger, type Hooks } from './options.js';

export interface SynthOptions extends Hooks {
  /** All of them, when left out. */
  readonly target?: readonly TargetName[];
  /** Placements for the iCE40's clock rate: 3 when left out, and 0 for no clock rate. */
  readonly seeds?: number;
  /** The installed one if there is one, when left out. */
  readonly yosys?: YosysChoice;
}

export interface SynthResult extends SynthesisFile {
  /** What the CLI prints. */
  readonly summary: string;
}

type Timed = Pick<SynthesisFile['results'][number], 'timing' | 'noTiming'>;

const optionsSchema = z.object({
  target: listOf(choice(...TARGETS), 1, 100).default([...TARGETS]),
  seeds: number(wholeNumber(0, 99)).default(3),
});

/** Synthesises an output folder's Verilog, as it is on disk, and saves the figures there as synthesis.json. */
export async function synth(folder: string, options: SynthOptions = {}): Promise<SynthResult> {
  const say = messenger(options);
  const { signal } = options;
  const manifest = manifestIn(folder);
  const asked = sourceOf({ target: options.target, seeds: options.seeds }, 'the options');
  const { target: targets, seeds } = checked(asked, optionsSchema);
  const yosys = chooseYosys(options.yosys, signal);
  checkWritable(folder, [SYNTHESIS_FILE], 'delete it');
  const noPlacer = `${PLACER} is not on the PATH (Debian and Ubuntu: apt-get install ${PLACER})`;
  const canPlace = isOnPath(PLACER);
  if (seeds > 0 && targets.includes('ice40') && !canPlace) say(`warning: no clock rate, since ${noPlacer}`);

  async function timingOf(sources: SourceFiles, top: string, target: TargetName): Promise<Timed> {
    if (target !== 'ice40') return { noTiming: 'only the iCE40 is placed and routed' };
    if (seeds === 0 || !canPlace) return { noTiming: seeds === 0 ? 'no placement was asked for' : noPlacer };
    const timing = await measureTiming(yosys, sources, top, { seeds, signal });
    if ('bySeed' in timing) return { timing };
    say(`warning: no clock rate for ${top} on the HX8K: ${timing.trouble}`);
    return { noTiming: timing.trouble };
  }

  const file: SynthesisFile = {
    generator: 'liftgen',
    yosys: '',
    verilogSha256: verilogDigest(folder, manifest),
    results: [],
  };
  for (const core of [manifest.analysis, manifest.synthesis]) {
    const sources = verilogOf(folder, core);
    for (const target of TARGETS.filter((known) => targets.includes(known))) {
      say(`Synthesising ${core.top} for ${target}`);
      const { area, version } = await measureArea(yosys, sources, core.top, target, signal);
      file.yosys = version;
      file.results.push({ core: core.top, target, ...area, ...(await timingOf(sources, core.top, target)) });
    }
  }
  await checkpoint(options);
  writeFolder(folder, new Map([[SYNTHESIS_FILE, toJson(file)]]));
  const summary = [...synthesisSummary(file.yosys, file.results), '', `Wrote ${join(folder, SYNTHESIS_FILE)}`];
  return { ...file, summary: summary.join('\n') };
}
