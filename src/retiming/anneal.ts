// Simulated annealing of a placement. A large core is taken a few sections at a time, so the work grows with its size.
import { sum } from '../math/integers.js';
import { pick, type Random } from '../math/random.js';
import { Mover } from './moves.js';
import type { Vertex } from './network.js';
import type { Placement, Window } from './placement.js';

/** Adders and multiplexers in a window. */
const WINDOW_WORDS = 36;

/** Temperatures, in the price of one register of an average word. */
const HOT = 0.7;
const WARM = 0.2;
const COOL = 0.08;
const FROZEN = 0.005;

/** The share of the work that is done below the cool temperature. */
const FREEZING = 0.15;

/** In registers, for being a whole clock late. No saving is worth that, but a loop may leave no choice. */
const LATENESS_PRICE = 5000;

/** The registers that a move may add before the rest of it takes them away again. */
const DETOUR = 4;

const isWord = ({ node, choice }: Vertex): boolean => node?.type === 'signed' && choice.shape.logic.kind !== 'wire';

/** Runs of whole sections with about so many words each. The first has `share` of that. */
function runsOf(vertices: readonly Vertex[], share: number): Vertex[][] {
  const total = vertices.filter(isWord).length;
  const size = total / Math.max(1, Math.round(total / WINDOW_WORDS));
  const runs: Vertex[][] = [[]];
  let words = 0;
  for (const [i, vertex] of vertices.entries()) {
    const opensSection = i > 0 && vertex.node && vertex.node.section !== vertices[i - 1].node?.section;
    const isFull = words >= size * (runs.length - 1 + share) && total > size;
    if (opensSection && isFull && total - words > size / 4) runs.push([]);
    runs[runs.length - 1].push(vertex);
    words += Number(isWord(vertex));
  }
  return runs;
}

function inWindow(placement: Placement, members: readonly Vertex[], work: () => void): void {
  const last = members[members.length - 1].id;
  const { port } = placement.network;
  const reached = new Set([...members.filter(isWord), port]);
  for (const { outgoing } of reached) for (const { to } of outgoing) reached.add(to);
  const later = [...reached].filter((vertex) => vertex.id > last || vertex === port).sort((a, b) => a.id - b.id);
  const tail = { stage: 0 };
  const ground = { stage: 0 };
  for (const vertex of later) vertex.base = tail;
  const frontier = later.filter(
    ({ node, operands, constraints, outgoing }) =>
      !node || [...operands, ...constraints, ...outgoing].some(({ from, to }) => from.base !== to.base),
  );
  const window: Window = { tail, frontier };
  placement.window = window;
  work();
  placement.window = undefined;
  for (const vertex of later) {
    vertex.choice = { ...vertex.choice, stage: vertex.stage };
    vertex.base = ground;
  }
}

/** `effort` is the vertices to price, for each word of the core. */
export function anneal(placement: Placement, random: Random, effort: number): void {
  const { vertices, trees } = placement.network;
  const words = vertices.filter(isWord);
  const meanBits = sum(words.map(({ choice }) => choice.shape.bits)) / Math.max(1, words.length);
  const registerPrice = placement.pricer.target.flipFlopPrice * Math.max(1, meanBits);
  const treeOf = new Map(trees.flatMap((tree) => tree.adders.map((adder) => [adder, tree] as const)));
  const mover = new Mover(placement, random, treeOf);

  function cool(candidates: readonly Vertex[], from: number, to: number, work: number): void {
    let done = 0;
    while (done < work && candidates.length > 0) {
      const temperature = registerPrice * from * Math.exp((Math.log(to / from) * done) / work);
      const before = placement.evaluations;
      const allowed = -temperature * Math.log(1 - random());
      const isLegal = mover.attempt(pick(random, candidates), allowed + DETOUR * registerPrice);
      const change = placement.change + LATENESS_PRICE * registerPrice * placement.lateness;
      if (!isLegal || change > allowed) placement.undo();
      done += 1 + placement.evaluations - before;
    }
  }

  function sweep(runs: readonly Vertex[][], temperature: number, share: number): void {
    for (const members of runs) {
      inWindow(placement, members, () => {
        const free = [...members, placement.network.port].filter(({ isFree }) => isFree.stage);
        const own = free.filter(isWord);
        const work = share * effort * Math.max(1, own.length);
        // Flags cost little, so they come to rest only at the end.
        cool([...own, ...own, ...own, ...free], temperature, COOL, (1 - FREEZING) * work);
        cool(free, COOL, FROZEN, FREEZING * work);
      });
    }
  }

  const runs = runsOf(vertices, 1);
  sweep(runs, HOT, runs.length > 1 ? 0.6 : 1);
  if (runs.length > 1) sweep(runsOf(vertices, 0.5), WARM, 0.4);
}
