import type { Manifest } from '../formats/manifest-file.js';
import type { Transcript } from './external.js';
import { portsOf } from './ports.js';
import type { Stimulus } from './stimulus.js';
import { describeBus, stimulusId } from './vectors.js';

/** The outcome of one stimulus in one simulator. */
export interface Check {
  /** A core's name, or both for the chain. */
  readonly core: string;
  readonly stimulus: string;
  /** Output beats that were compared and agreed. */
  readonly beats: number;
  readonly failure?: string;
}

const FAULTS: Record<string, (got: string, expected: string) => string> = {
  mismatch: (got, expected) => `got ${got}; expected ${expected}`,
  withdrawn: (_, expected) => `tvalid fell before the beat was taken; expected ${expected}`,
  late: (_, expected) => `no beat came in time; expected ${expected}`,
  extra: (got) => `got ${got}; expected no more beats`,
  undefined: () => 'tvalid or tready is undefined',
};

/** Reads a bench's lines. A stimulus passes only by a line that says that all its beats were compared. */
export function checksOf({ output, trouble }: Transcript, manifest: Manifest, stimuli: readonly Stimulus[]): Check[] {
  const lines = output.split('\n').map((line) => line.trim().split(/\s+/));
  const { analysis, synthesis } = manifest;
  return stimuli.map((stimulus) => {
    const core = { analysis: analysis.top, synthesis: synthesis.top, chain: `${analysis.top} into ${synthesis.top}` }[
      stimulus.route
    ];
    const check = { core, stimulus: stimulus.name };
    const line = lines.find(([word, id]) => (word === 'PASS' || word === 'FAIL') && id === stimulusId(stimulus));
    if (line?.[0] === 'PASS' && Number(line[2]) === stimulus.outputs.length)
      return { ...check, beats: stimulus.outputs.length };
    if (line?.[0] !== 'FAIL')
      return { ...check, beats: 0, failure: `was not simulated: ${trouble ?? 'the simulator ended early'}` };
    const [, , , beat, fault, , got, , expected] = line;
    const port = portsOf(manifest, stimulus.route).output;
    return {
      ...check,
      beats: Number(beat),
      failure: `beat ${beat}: ${FAULTS[fault](describeBus(got, port), describeBus(expected, port))}`,
    };
  });
}
