// AssemblyScript. The caller, ../run-lengths.ts, lays out the memory and passes byte addresses.
// A packed row holds a bit a pixel, leftmost lowest, in `words` 64-bit words; its last bit is always 0.

/** Sixteen pixels as sixteen bits, set where the byte is 0. */
function backgroundBits(pixels: usize): u64 {
  return <u64>i8x16.bitmask(i8x16.eq(v128.load(pixels), i8x16.splat(0)));
}

function packWord(pixels: usize): u64 {
  return ~(
    backgroundBits(pixels) |
    (backgroundBits(pixels + 16) << 16) |
    (backgroundBits(pixels + 32) << 32) |
    (backgroundBits(pixels + 48) << 48)
  );
}

function tally(counts: usize, length: i32): void {
  const cell = counts + (length << 2);
  store<u32>(cell, load<u32>(cell) + 1);
}

/** Packs rows of bytes into rows of bits. Reads, and ignores, up to 64 bytes past the last row. */
export function pack(pixels: usize, width: i32, rows: i32, bits: usize): void {
  const wholeWords = width >> 6;
  const tailMask = ((<u64>1) << (width & 63)) - 1;
  for (let row = 0; row < rows; row++, pixels += width) {
    for (let word = 0; word < wholeWords; word++, bits += 8) store<u64>(bits, packWord(pixels + (word << 6)));
    store<u64>(bits, packWord(pixels + (wholeWords << 6)) & tailMask);
    bits += 8;
  }
}

/** Adds the horizontal runs to `counts`. Every row ends in a 0, so the rows can be read as one line. */
export function countAlongRows(bits: usize, words: i32, counts: usize): void {
  let carry: u64 = 0;
  let openedAt = 0;
  for (let word = 0; word < words; word++) {
    const here = load<u64>(bits + (word << 3));
    const before = (here << 1) | carry;
    let starts = here & ~before;
    let ends = before & ~here;
    if (carry && ends) {
      tally(counts, (word << 6) + <i32>ctz(ends) - openedAt);
      ends &= ends - 1;
    }
    for (; ends; ends &= ends - 1, starts &= starts - 1) tally(counts, <i32>(ctz(ends) - ctz(starts)));
    if (starts) openedAt = (word << 6) + <i32>ctz(starts);
    carry = here >> 63;
  }
}

/** A word of the row at `above`, moved `slant` pixels to the right. */
function slanted(above: usize, slant: i32): u64 {
  const word = load<u64>(above);
  if (slant == 0) return word;
  return slant > 0 ? (word << 1) | (load<u64>(above - 8) >> 63) : (word >> 1) | (load<u64>(above + 8) << 63);
}

/**
 * Adds to `counts` the runs that move `slant` (−1, 0 or 1) pixels right with each row down. The row above the
 * first lies just before `bits`. `openedAt[x − slant·y]` keeps the row where the run on that line began.
 */
export function countAcrossRows(
  bits: usize,
  wordsPerRow: i32,
  firstRow: i32,
  rows: i32,
  slant: i32,
  openedAt: usize,
  counts: usize,
): void {
  const rowBytes = wordsPerRow << 3;
  for (let y = firstRow; y < firstRow + rows; y++) {
    let lines = openedAt - ((slant * y) << 2);
    if (slant < 0 && load<u8>(bits - rowBytes) & 1) tally(counts, y - load<i32>(lines - 4));
    for (let word = 0; word < wordsPerRow; word++, bits += 8, lines += 256) {
      const here = load<u64>(bits);
      let above = slanted(bits - rowBytes, slant);
      if (slant < 0 && word == wordsPerRow - 1) above &= ~((<u64>1) << 63);
      for (let ends = above & ~here; ends; ends &= ends - 1) {
        tally(counts, y - load<i32>(lines + ((<i32>ctz(ends)) << 2)));
      }
      for (let starts = here & ~above; starts; starts &= starts - 1) {
        store<i32>(lines + ((<i32>ctz(starts)) << 2), y);
      }
    }
  }
}
