import type { Random } from '../../src/numeric/random.js';

const AWKWARD_BYTES = Buffer.from('\0\x01\x7f\x80\xff\n\r\t "\'#,.;=-e09', 'latin1');

/** A copy with a few bytes changed, dropped or repeated, or its end cut off. */
export function mutate(original: Uint8Array, random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random.integer(3); edits > 0 && bytes.length > 0; edits--) {
    const at = random.integer(bytes.length);
    const kind = random.integer(10);
    if (kind < 4) bytes[at] = AWKWARD_BYTES[random.integer(AWKWARD_BYTES.length)];
    else if (kind < 7) bytes[at] = random.integer(256);
    else if (kind < 9)
      bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(Math.max(0, at - 4 + random.integer(9)))]);
    else bytes = bytes.subarray(0, at);
  }
  return bytes;
}
