// The steps of a ladder for signals, whose taps are runs over other channels.
import * as z from 'zod';
import { graphComputes, type AdderGraph, type Term } from '../adders/graph.js';
import { InputError } from '../errors.js';
import type { Boundary } from '../ladder/hardware.js';
import { weightsByDelay, type Read, type Step } from '../ladder/ladder.js';
import { listOf, mustBe, number, section, wholeNumber } from './fields.js';
import { LIMITS } from './sections.js';
import { complaint, type KeyPath, type Source } from './source.js';
import { checkRounding, roundingKeys, sign, tap } from './step-fields.js';

const SCALE = {
  allowed: 'plus or minus a power of two, from 2^-52 to 2^52',
  holds: (value: number): boolean => Math.abs(Math.log2(Math.abs(value))) <= 52,
};

const term = z.tuple(
  [number(wholeNumber(0, 100_000)), number(SCALE), number(wholeNumber(0, LIMITS.taps))],
  mustBe('[node, scale, delay]'),
);

export interface StepEntry extends Omit<Step, 'reads' | 'graph' | 'mask' | 'backward'>, Partial<Read> {
  readonly reads?: readonly Read[];
  readonly graph?: { readonly adders: readonly (readonly [TermEntry, TermEntry])[]; readonly output: TermEntry };
}

type TermEntry = readonly [node: number, scale: number, delay: number];

export function stepSchema(channels: number): z.ZodType<StepEntry, StepEntry> {
  const channel = number(wholeNumber(0, channels - 1));
  const read = section({
    source: channel,
    first: number(wholeNumber(-LIMITS.reach, LIMITS.reach)),
    taps: listOf(tap, 1, LIMITS.taps),
  });
  return section({
    target: channel,
    ...read.partial().shape,
    ...(channels > 2 && { reads: listOf(read, 1, channels - 1).optional() }),
    sign,
    ...roundingKeys,
    guardBits: number(wholeNumber(0, LIMITS.guardBits)).optional(),
    graph: section({ adders: listOf(z.tuple([term, term], mustBe('two terms')), 0, 4096), output: term }).optional(),
  }).superRefine((step, context) => {
    const refuse = (path: KeyPath, message: string): void =>
      context.addIssue({ code: 'custom', path: [...path], message });
    const { target, source, first, taps, reads } = step as StepEntry;
    const beside = Object.entries({ source, first, taps }).find(([, value]) => value !== undefined);
    if (reads && beside) refuse([beside[0]], 'cannot stand beside reads; move it into that list');
    for (const { path, message } of reads ? [] : (read.safeParse({ source, first, taps }).error?.issues ?? []))
      refuse(path, message);
    (reads ?? [{ source }]).forEach(({ source }, i, all) => {
      const path = reads ? ['reads', i, 'source'] : ['source'];
      const other = channels === 2 ? 1 - target : 'another channel';
      if (source === target)
        refuse(path, `is the step's own target, so the step could not be undone; make it ${other}`);
      if (all.findIndex((each) => each.source === source) < i) refuse(path, 'is read twice; join the two runs of taps');
    });
    checkRounding(step, context);
  }) as z.ZodType<StepEntry, StepEntry>;
}

function graphOf({ adders, output }: NonNullable<StepEntry['graph']>, inputs: number): AdderGraph {
  const toTerm = ([node, scale, delay]: TermEntry): Term => ({ node, scale, delay });
  return { inputs, adders: adders.map(([a, b]) => [toTerm(a), toTerm(b)]), output: toTerm(output) };
}

interface Reading {
  readonly source: Source;
  readonly boundary: Boundary;
  readonly warn: (message: string) => void;
}

/** The taps alone count: a stored graph that does not give them is dropped, with a warning. */
export function stepOf(entry: StepEntry, at: KeyPath, { source: file, boundary, warn }: Reading): Step {
  const { source = 0, first = 0, taps = [], reads = [{ source, first, taps }], graph: stored, ...rest } = entry;
  reads.forEach(({ first, taps }, i) => {
    const furthest = Math.max(-first, first + taps.length - 1);
    if ((boundary !== 'mirror' && boundary !== 'clamp') || furthest <= LIMITS.foldedReach) return;
    const rule = `with boundary ${boundary} the most is ${LIMITS.foldedReach}; move the taps, or use boundary zero`;
    const path = [...at, ...(entry.reads ? ['reads', i] : []), 'first'];
    throw new InputError(complaint(file, path, `puts a tap ${furthest} samples from n, and ${rule}`));
  });
  const active = reads.filter((read) => read.taps.some(Boolean));
  const step = { ...rest, reads: active.length > 0 ? active : reads.slice(0, 1) };
  const graph = stored && graphOf(stored, weightsByDelay(step).length);
  if (!graph || graphComputes(graph, weightsByDelay(step))) return { ...step, graph };
  warn(complaint(file, [...at, 'graph'], "does not give the step's taps, so a new one is made; delete the key"));
  return step;
}

export function stepEntry({ target, sign, reads, shift, offset, feedback, guardBits, graph }: Step): StepEntry {
  const entry = ({ node, scale, delay }: Term): TermEntry => [node, scale, delay];
  const [{ source, first, taps }] = reads;
  return {
    ...(reads.length > 1 ? { target, sign, reads } : { target, source, sign, first, taps }),
    shift,
    offset,
    feedback,
    guardBits,
    graph: graph && { adders: graph.adders.map(([a, b]) => [entry(a), entry(b)]), output: entry(graph.output) },
  };
}
