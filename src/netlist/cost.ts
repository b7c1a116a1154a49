// What a step would cost on a stream, found by building it on its own.
import type { Hardware } from '../ladder/design.js';
import { span, sum } from '../math/integers.js';
import { signedInterval } from '../math/interval.js';
import { NetlistBuilder } from './builder.js';
import { lowerStep } from './lower-step.js';
import type { Word } from './netlist.js';
import type { PlannedStep } from './plan.js';
import { EVERY_BEAT } from './value.js';

/** In flip-flops. Most FPGAs have two of those to a LUT. */
const LUT = 2;

function wordCost({ operation, width }: Word): number {
  if (operation.kind === 'register') return width;
  if (operation.kind !== 'add' && operation.kind !== 'subtract') return 0;
  const wired = Math.max(operation.right.shift, operation.kind === 'add' ? operation.left.shift : 0);
  return LUT * Math.max(0, width - wired);
}

/** The bits of its adders and registers, with those that carry the channels past it. */
export function streamCost(step: PlannedStep, hardware: Hardware): number {
  const builder = new NetlistBuilder(hardware);
  builder.pace = { ...EVERY_BEAT, stride: hardware.interleave ?? 1 };
  const range = signedInterval(hardware.inputWidth);
  const sources = step.reads.map(({ source }) => source);
  const channels = span(0, Math.max(step.target, ...sources)).map((c) => ({
    name: `channel${c}`,
    value:
      c === step.target || sources.includes(c)
        ? builder.push({ kind: 'input', port: 'tdata' }, { name: `channel${c}`, range, stage: 0 })
        : undefined,
    lag: 0,
  }));
  const after = channels.with(step.target, lowerStep({ builder, prefix: '', title: '' }, step, channels));
  const values = after.flatMap(({ value }) => value ?? []);
  builder.gather(values, 0, builder.stageFor(values, 0) + 1);
  return sum(builder.words.map(wordCost));
}
