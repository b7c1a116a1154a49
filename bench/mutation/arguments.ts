// Why mutants that no stimulus catches, and that the miter is too large to prove, do what their cores do.
// An argument counts only for a mutant that also passes the stimuli of many other seeds.
import type { FaultKind } from './mutants.js';

export interface Argument {
  readonly core: RegExp;
  readonly kinds: readonly FaultKind[];
  readonly line: RegExp;
  readonly reason: string;
}

const FRAMED = /^(frame|tree|channels)_/;
const IMAGE = /^image_/;

export const ARGUMENTS: readonly Argument[] = [
  {
    core: FRAMED,
    kinds: ['constant', 'bit', 'reset', 'enable', 'leg'],
    line: /\b(flushed|flush_owed\w*) <?=/,
    reason: 'It sends more null beats than a frame needs to come out, and a null beat never leaves a core.',
  },
  {
    core: FRAMED,
    kinds: ['constant', 'reset'],
    line: /(joins|kept|closes|continues)\w*(_r\d+|\[\w+\]) <= 1'd[01];$/,
    reason:
      'After a reset the flag tells of a beat before the first frame. It steers only null beats, since the first beat ' +
      'of a frame reads nothing from before it.',
  },
  {
    core: FRAMED,
    kinds: ['enable'],
    line: /joins\d* = .*_kept|_kept = /,
    reason: 'The flag changes only for a lane that holds no sample, or in a null beat, and neither is ever compared.',
  },
  {
    core: /^frame_/,
    kinds: ['leg'],
    line: /_(ahead|back)\d+ = /,
    reason: "Within a frame both legs hold the same sample: one takes it from the window's previous beat, one afresh.",
  },
  {
    core: /^(tree|image)_/,
    kinds: ['constant'],
    line: /(_alone|_inside\w+) \? \d+'s?d1$/,
    reason: 'In a node or a line of one sample, the step adds a quarter of this word, which rounds to nothing.',
  },
  {
    core: /^tree_/,
    kinds: ['enable'],
    line: /block_continues/,
    reason:
      'The flag holds for a whole block, and each level reads it in a round of its own, in which it is still right.',
  },
  {
    core: /^(tree|image)_/,
    kinds: ['enable'],
    line: /level[2-9]_/,
    reason:
      'A deeper level has a sample in at most every second beat. The register loads early or again, but only while ' +
      'the stage that reads it holds a beat of another level.',
  },
  {
    core: IMAGE,
    kinds: ['constant', 'reset'],
    line: /(_phase_s\d+|_at|_inside\w+|_ends\w*|frame_fresh|last_due)(\[\w+\])? <= \d+'d[01];$/,
    reason:
      'A frame starts with a beat that ends all axes of the scan, which sets this before any sample depends on it.',
  },
  {
    core: IMAGE,
    kinds: ['enable'],
    line: /load\[\d+\] \|\| 1'b1\) && !?scan_\w+\) \w+ <= \d+'d0;$/,
    reason: 'The counter is cleared while the beat that clears it still waits, and that beat does not read it.',
  },
  {
    core: IMAGE,
    kinds: ['constant', 'leg'],
    line: /_at == /,
    reason: "The address wraps only after a line's last sample, and the line's end clears it before it is used again.",
  },
  {
    core: IMAGE,
    kinds: ['bit'],
    line: /_fine = .*<< 0\);$/,
    reason: 'The bit is a fraction that the next word drops.',
  },
];
