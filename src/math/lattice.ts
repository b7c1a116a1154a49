import { dot } from './dense.js';

const LOVASZ = 0.9;
/** Rounding errors can keep the swaps from ending; a basis that is only partly reduced is still a basis. */
const MAX_SWAPS = 20_000;

/** Lenstra, Lenstra and Lovász: short, nearly orthogonal combinations of the vectors, as their whole coefficients. */
export function reduceLattice(basis: readonly Float64Array[]): number[][] {
  const size = basis[0]?.length ?? 0;
  const rows = basis.map((vector, i) => ({ vector: vector.slice(), mix: basis.map((_, j) => Number(i === j)) }));
  const orthogonal: { vector: Float64Array; square: number }[] = [];
  for (let k = 0, swaps = 0; k < rows.length && swaps < MAX_SWAPS;) {
    const { vector, mix } = rows[k];
    const along = (j: number): number => dot(vector, 0, orthogonal[j].vector, 0, size) / orthogonal[j].square;
    const rest = new Float64Array(size);
    for (let j = k - 1; j >= 0; j--) {
      const times = Math.round(along(j));
      if (times !== 0) {
        for (let i = 0; i < size; i++) vector[i] -= times * rows[j].vector[i];
        for (let i = 0; i < mix.length; i++) mix[i] -= times * rows[j].mix[i];
      }
      const share = along(j);
      for (let i = 0; i < size; i++) rest[i] -= share * orthogonal[j].vector[i];
    }
    for (let i = 0; i < size; i++) rest[i] += vector[i];
    const square = dot(rest, 0, rest, 0, size);
    if (k > 0 && square < (LOVASZ - along(k - 1) ** 2) * orthogonal[k - 1].square) {
      [rows[k - 1], rows[k]] = [rows[k], rows[k - 1]];
      k--;
      swaps++;
    } else orthogonal[k++] = { vector: rest, square };
  }
  return rows.map(({ mix }) => mix);
}
