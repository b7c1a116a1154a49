// The placement from which the search starts: each vertex in the first stage that has its operands and time for it.
import type { Vertex } from './network.js';
import type { Placement } from './placement.js';
import { UNPLACED } from './pricing.js';

/** Tries a move, and keeps it if the vertex is then less late. */
function relieve(placement: Placement, vertex: Vertex, move: () => boolean): void {
  const { lateness } = vertex.figures;
  placement.begin();
  const isLegal = lateness > 0 && move();
  if (isLegal) placement.settle();
  if (!isLegal || vertex.figures.lateness >= lateness) placement.undo();
}

export function placeEarly(placement: Placement): void {
  const { vertices } = placement.network;
  const free = vertices.filter(({ isFree }) => isFree.stage);
  for (const vertex of free) vertex.choice = { ...vertex.choice, stage: UNPLACED };
  for (const vertex of vertices) {
    placement.begin();
    const placed = [...vertex.operands, ...vertex.constraints].filter(({ from }) => from.stage < UNPLACED);
    const stage = placed.reduce((latest, { from, span }) => Math.max(latest, from.stage + span), 0);
    placement.choose(vertex, { ...vertex.choice, stage: vertex.isFree.stage ? stage : 0 });
    // What closes a loop, or must wait for the port, was placed before.
    if (!vertex.outgoing.every((arc) => placement.mend(arc, 1))) throw new Error(`${vertex.node?.name} fits no stage`);
    placement.settle();
    // An inverter's time may be all that is missing.
    relieve(placement, vertex, () => {
      placement.choose(vertex, { ...vertex.choice, isInverted: true });
      return placement.pricer.target.needsInvertedSubtrahend;
    });
    relieve(placement, vertex, () => placement.push(vertex, 'stage', 1));
  }
  placement.begin();
  for (const vertex of vertices) placement.touch(vertex);
  placement.settle();
}

/** Moves the output port to a stage for good, however late that makes the logic before it. False if it cannot be there. */
export function holdPort(placement: Placement, stage: number): boolean {
  const { port } = placement.network;
  placement.begin();
  if (!placement.push(port, 'stage', stage - port.stage)) return false;
  placement.settle();
  port.isFree.stage = false;
  return true;
}
