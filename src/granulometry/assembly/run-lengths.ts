// AssemblyScript. The caller, ../run-lengths.ts, lays out the memory and passes byte addresses.
// A packed row holds a bit a pixel, leftmost lowest, in `words` 64-bit words; its last bit is always 0.
// `list` is scratch space for a 32-bit number a pixel, and four more.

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

/**
 * Appends `base` plus the place of each set bit to the list that ends at `end`, and gives its new end. It writes
 * four entries at a time, wanted or not, which costs less than a mispredicted branch for each bit.
 */
function listBits(word: u64, base: i32, end: usize): usize {
  const newEnd = end + ((<usize>popcnt(word)) << 2);
  do {
    store<i32>(end, base + <i32>ctz(word));
    word &= word - 1;
    store<i32>(end, base + <i32>ctz(word), 4);
    word &= word - 1;
    store<i32>(end, base + <i32>ctz(word), 8);
    word &= word - 1;
    store<i32>(end, base + <i32>ctz(word), 12);
    word &= word - 1;
    end += 16;
  } while (word);
  return newEnd;
}

/** How many bits in a row are set, from bit `start` on. */
function runFrom(bits: usize, start: i32): i32 {
  let at = start;
  let ones: i32;
  // An unaligned load shows at least 56 bits, which is nearly always the whole run.
  do {
    ones = <i32>ctz(~(load<u64>(bits + (at >> 3)) >> (at & 7)) | ((<u64>1) << 56));
    at += ones;
  } while (ones == 56);
  return at - start;
}

/** Adds the horizontal runs to `counts`. Every row ends in a 0, so the rows can be read as one line. */
export function countAlongRows(bits: usize, words: i32, counts: usize, list: usize): void {
  let carry: u64 = 0;
  let end = list;
  for (let word = 0; word < words; word++) {
    const here = load<u64>(bits + (word << 3));
    end = inline.always(listBits(here & ~((here << 1) | carry), word << 6, end));
    carry = here >> 63;
  }
  for (let at = list; at < end; at += 4) tally(counts, inline.always(runFrom(bits, load<i32>(at))));
}

/** A word of the row at `above`, moved `slant` pixels to the right. */
function slanted(above: usize, slant: i32): u64 {
  const word = load<u64>(above);
  if (slant == 0) return word;
  return slant > 0 ? (word << 1) | (load<u64>(above - 8) >> 63) : (word >> 1) | (load<u64>(above + 8) << 63);
}

/**
 * Adds to `counts` the runs that move `slant` (−1, 0 or 1) pixels right with each row down. The row above the
 * first lies just before `bits`. `openedAt[x − slant·y]` is 1 more than the row where the run on that line began,
 * or 0 between runs. `counts[0]` is spoilt.
 */
export function countAcrossRows(
  bits: usize,
  wordsPerRow: i32,
  firstRow: i32,
  rows: i32,
  slant: i32,
  openedAt: usize,
  counts: usize,
  list: usize,
): void {
  const rowBytes = wordsPerRow << 3;
  for (let y = firstRow; y < firstRow + rows; y++) {
    let end = list;
    // A run that leaves by the left edge ends in column −1.
    if (slant < 0) end = listBits(load<u64>(bits - rowBytes) & 1, -1, end);
    for (let word = 0; word < wordsPerRow; word++, bits += 8) {
      let above = inline.always(slanted(bits - rowBytes, slant));
      if (slant < 0 && word == wordsPerRow - 1) above &= ~((<u64>1) << 63);
      end = inline.always(listBits(load<u64>(bits) ^ above, word << 6, end));
    }
    for (let at = list; at < end; at += 4) {
      const line = openedAt + ((load<i32>(at) - slant * y) << 2);
      const opened = load<i32>(line);
      // All ones where a run starts, and 0 where one ends: a branch here would be mispredicted half the time.
      const starting = (opened - 1) >> 31;
      tally(counts, (y + 1 - opened) & ~starting);
      store<i32>(line, (y + 1) & starting);
    }
  }
}
