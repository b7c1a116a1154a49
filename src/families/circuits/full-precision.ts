// Lattices of two channels in which nothing is rounded. Any constants leave them exactly orthogonal, or exactly symmetric.
import { fullPrecisionLadder } from '../../ladder/composition.js';
import type { LatticeStage } from '../../ladder/ladder.js';
import { fractionBitsOfConstants, type Circuit } from './circuit.js';
import { placesOnLine } from './lifting.js';
import { drawnResponder, type Drawing, type Matrix, type NetworkOperation } from './network.js';

/** The responses are those of stages whose determinant has magnitude 1, as every other circuit's has. */
function unimodular([a, b, c, d]: Matrix): Matrix {
  const scale = 1 / Math.sqrt(Math.abs(a * d - b * c));
  return [scale * a, scale * b, scale * c, scale * d];
}

function stagedCircuit(
  family: string,
  constants: Float64Array,
  inputWidth: number,
  matricesOf: (constants: Float64Array) => Matrix[],
): Circuit {
  const mixes = (numbers: Float64Array): NetworkOperation[] =>
    matricesOf(numbers).flatMap((matrix, stage) => [
      ...(stage > 0 ? [{ wires: [1] as const, by: [2] }] : []),
      { wires: [0, 1] as const, matrix: unimodular(matrix), isButterfly: false },
    ]);
  const stageOf = (matrix: Matrix, stage: number): LatticeStage => {
    const [a, b, c, d] = matrix.map((entry) => entry * 2 ** fractionBitsOfConstants(matrix) + 0);
    return {
      delay: stage > 0 ? -1 : 0,
      matrix: [
        [a, b],
        [c, d],
      ],
    };
  };
  const draw = (numbers: Float64Array): Drawing => ({
    places: placesOnLine(2),
    operations: mixes(numbers),
    outlets: [0, 1],
  });
  return {
    family,
    constants,
    stages: matricesOf(constants).length,
    uses: [...constants].fill(2),
    analysis: drawnResponder({ angles: constants, draw }),
    ladder: (numbers) => fullPrecisionLadder(matricesOf(numbers).map(stageOf), inputWidth),
  };
}

/** The cascade with these angles. Each rotation is scaled until its larger entry is 1. */
export function orthogonalStages(angles: Float64Array, inputWidth: number): Circuit {
  const turns = [...angles].map((angle) => [Math.cos(angle), Math.sin(angle)]);
  const constants = Float64Array.from(
    turns,
    (turn) => Math.min(...turn.map(Math.abs)) / Math.max(...turn.map(Math.abs)),
  );
  return stagedCircuit('paraunitary', constants, inputWidth, (numbers) =>
    turns.map(([cos, sin], k) => {
      const [x, y] = Math.abs(cos) >= Math.abs(sin) ? [1, numbers[k]] : [numbers[k], 1];
      const c = cos < 0 ? -x : x;
      const s = sin < 0 ? -y : y;
      return [c, -s, s, c];
    }),
  );
}

/** Vetterli and Le Gall's lattice of even length: a stage (β 1; 1 β) for each constant, and then a sum and a difference. Their α is 1/β. */
export const symmetricStages = (constants: Float64Array, inputWidth: number): Circuit =>
  stagedCircuit('linear-phase', constants, inputWidth, (numbers) => [
    ...[...numbers].map((beta): Matrix => [beta, 1, 1, beta]),
    [1, 1, 1, -1],
  ]);
