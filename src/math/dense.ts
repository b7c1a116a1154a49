// Small dense kernels on flat, row-major arrays. They sit in the search's inner loops, where a matrix library's
// allocations would cost more than the arithmetic.

export function dot(a: Float64Array, aAt: number, b: Float64Array, bAt: number, length: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 1 < length; k += 2) {
    even += a[aAt + k] * b[bAt + k];
    odd += a[aAt + k + 1] * b[bAt + k + 1];
  }
  return even + odd + (k < length ? a[aAt + k] * b[bAt + k] : 0);
}

/** Writes the products of `count` vectors with each other into the lower triangle of `out`, whose rows are `stride` long. */
export function gram(vectors: Float64Array, count: number, length: number, out: Float64Array, stride = count): void {
  for (let i = 0; i < count; i += 2) {
    const i2 = Math.min(i + 1, count - 1);
    for (let j = 0; j <= i; j += 2) {
      const j2 = Math.min(j + 1, count - 1);
      let s11 = 0;
      let s12 = 0;
      let s21 = 0;
      let s22 = 0;
      for (let k = 0, a = i * length, b = i2 * length, c = j * length, d = j2 * length; k < length; k++) {
        s11 += vectors[a + k] * vectors[c + k];
        s12 += vectors[a + k] * vectors[d + k];
        s21 += vectors[b + k] * vectors[c + k];
        s22 += vectors[b + k] * vectors[d + k];
      }
      out[i * stride + j] = s11;
      out[i * stride + j2] = s12;
      out[i2 * stride + j] = s21;
      out[i2 * stride + j2] = s22;
    }
  }
}

/** Replaces the lower triangle of a positive definite matrix by its Cholesky factor. Lost pivots are kept positive. */
export function cholesky(matrix: Float64Array, size: number): Float64Array {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = matrix[i * size + j];
      const rest = entry - dot(matrix, i * size, matrix, j * size, j);
      matrix[i * size + j] = i === j ? Math.sqrt(Math.max(rest, 1e-15 * entry, 1e-200)) : rest / matrix[j * size + j];
    }
  }
  return matrix;
}

/** Solves L x = b in place. */
export function solveLower(factor: Float64Array, size: number, b: Float64Array): Float64Array {
  for (let i = 0; i < size; i++) b[i] = (b[i] - dot(factor, i * size, b, 0, i)) / factor[i * size + i];
  return b;
}

/** Solves Lᵀ x = b in place. */
export function solveUpper(factor: Float64Array, size: number, b: Float64Array): Float64Array {
  for (let i = size - 1; i >= 0; i--) {
    b[i] /= factor[i * size + i];
    for (let j = 0; j < i; j++) b[j] -= factor[i * size + j] * b[i];
  }
  return b;
}

/** Solves L Lᵀ x = b in place. */
export const solveFactored = (factor: Float64Array, size: number, b: Float64Array): Float64Array =>
  solveUpper(factor, size, solveLower(factor, size, b));

export const unitVector = (size: number, axis: number): Float64Array =>
  Float64Array.from({ length: size }, (_, i) => Number(i === axis));

/** What is left of a vector beside orthonormal ones, at length 1; undefined if next to nothing is left. */
export function orthonormalRest(vector: Float64Array, basis: readonly Float64Array[]): Float64Array | undefined {
  const size = vector.length;
  const rest = vector.slice();
  // The second pass removes the rounding errors of the first.
  for (const known of [...basis, ...basis]) {
    const along = dot(rest, 0, known, 0, size);
    for (let k = 0; k < size; k++) rest[k] -= along * known[k];
  }
  const length = Math.sqrt(dot(rest, 0, rest, 0, size));
  return length > 1e-9 * Math.sqrt(dot(vector, 0, vector, 0, size)) ? rest.map((value) => value / length) : undefined;
}
