/** The unnormalised Walsh–Hadamard transform of 2ᵏ values, in place. Applied twice, it multiplies by 2ᵏ. */
export function walshHadamard(values: Float64Array): void {
  for (let half = 1; half < values.length; half *= 2) {
    for (let start = 0; start < values.length; start += 2 * half) {
      for (let i = start; i < start + half; i++) {
        const low = values[i];
        const high = values[i + half];
        values[i] = low + high;
        values[i + half] = low - high;
      }
    }
  }
}

/** The number of set bits in a 32-bit word. */
export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
