// Turns each frame round, in the beats that it had. Every beat waits equally long, so frames still follow each other at
// one beat a clock, and the flags that mark their ends need only be delayed.
import type { Hardware } from '../../ladder/hardware.js';
import type { GraphBuilder } from '../builder.js';
import { countBelow, counter, selection } from '../control.js';
import { delayed, delayedFlag, not, type Edge, type Flag } from '../edge.js';
import { tableRam } from '../ram.js';

/** The beats by which a reversal delays frames: the longest one's, rounded up so that addresses wrap by themselves. */
export const reversalBeats = ({ maxLength = 2 }: Hardware): number =>
  Math.max(2, 2 ** Math.ceil(Math.log2(maxLength / 2)));

/** Gives a way to turn the `awaited` values round. `joins` says that a beat is not its frame's first. */
export function reversal(
  builder: GraphBuilder,
  prefix: string,
  joins: Flag,
  beats: number,
  awaited: readonly Flag[],
): (name: string, value: Edge) => Edge {
  const address = countBelow(2 * beats);
  const { head, end } = builder.beside([joins, ...awaited], () => {
    const written = counter(builder, `ring${2 * beats}`, { modulus: 2 * beats });
    const head = builder.add({ kind: 'resize', from: written }, { ...address, name: `${prefix}_head` });
    const slot = counter(builder, `ring${beats}`, { modulus: beats });
    const note = "the slot of this frame's first beat";
    const opening = builder.declare({ ...countBelow(beats), name: `${prefix}_opening`, note });
    builder.define(opening, selection([{ when: not(joins), from: slot }], delayed(opening, 1)));
    return { head, end: tableRam(builder, `${prefix}_end`, head, { depth: beats, write: [opening], read: [slot] }) };
  });

  const top = builder.beside([end], () => {
    const top = builder.declare({
      ...address,
      name: `${prefix}_top`,
      note: "from a frame's last beat down to its first",
    });
    const below = builder.add({ kind: 'decrement', count: delayed(top, 1) }, { ...address, name: `${prefix}_below` });
    builder.define(top, selection([{ when: delayedFlag(joins, beats), from: below }], end));
    return top;
  });
  return (name, value) => tableRam(builder, name, value, { depth: 2 * beats, write: [head], read: [top] });
}
