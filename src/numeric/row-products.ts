/** The stride of the matrices below: short enough that both stay in the processor's cache. */
export const ROW_LENGTH = 128;

/**
 * Hands `take` the dot product, over the first `depth` columns, of each listed row of `left` with each listed
 * row of `right`. Rows go two by four, so that each number loaded is used several times.
 */
export function rowProducts(
  left: Float64Array,
  leftRows: Int32Array,
  right: Float64Array,
  rightRows: Int32Array,
  depth: number,
  take: (leftRow: number, rightRow: number, product: number) => void,
): void {
  const lastLeft = leftRows.length - 1;
  const lastRight = rightRows.length - 1;
  const tile = new Float64Array(8);
  for (let j = 0; j <= lastRight; j += 4) {
    const r0 = rightRows[j] * ROW_LENGTH;
    const r1 = rightRows[Math.min(j + 1, lastRight)] * ROW_LENGTH;
    const r2 = rightRows[Math.min(j + 2, lastRight)] * ROW_LENGTH;
    const r3 = rightRows[Math.min(j + 3, lastRight)] * ROW_LENGTH;
    for (let i = 0; i <= lastLeft; i += 2) {
      const l0 = leftRows[i] * ROW_LENGTH;
      const l1 = leftRows[Math.min(i + 1, lastLeft)] * ROW_LENGTH;
      // prettier-ignore
      let s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
      for (let k = 0; k < depth; k++) {
        // prettier-ignore
        const a0 = left[(l0 + k) | 0], a1 = left[(l1 + k) | 0], b0 = right[(r0 + k) | 0],
          b1 = right[(r1 + k) | 0], b2 = right[(r2 + k) | 0], b3 = right[(r3 + k) | 0];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s02 += a0 * b2;
        s03 += a0 * b3;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s12 += a1 * b2;
        s13 += a1 * b3;
      }
      tile[0] = s00;
      tile[1] = s01;
      tile[2] = s02;
      tile[3] = s03;
      tile[4] = s10;
      tile[5] = s11;
      tile[6] = s12;
      tile[7] = s13;
      for (let a = 0; a < 2 && i + a <= lastLeft; a++) {
        for (let b = 0; b < 4 && j + b <= lastRight; b++)
          take(leftRows[i + a], rightRows[j + b], tile[4 * a + b]);
      }
    }
  }
}
