/** Plain data with typed arrays, as bytes: the length of its JSON, the JSON, then each array at a multiple of four. */

const KINDS = { Uint8Array, Uint16Array, Int32Array, Float32Array };
type ArrayKind = keyof typeof KINDS;
const HEADER_BYTES = 4;

const padded = (length: number): number => 4 * Math.ceil(length / 4);

/** The pieces to send, in order. The arrays are not copied. */
export function wrapParcel(value: unknown): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  let offset = 0;
  // `this[key]`, since a Buffer has by then turned itself into a list.
  function replacer(this: Record<string, unknown>, key: string, item: unknown): unknown {
    const array = this[key];
    const kind = (Object.keys(KINDS) as ArrayKind[]).find((name) => array instanceof KINDS[name]);
    if (!kind) return item;
    const { buffer, byteOffset, byteLength, length } = array as Uint8Array;
    pieces.push(
      new Uint8Array(buffer, byteOffset, byteLength),
      new Uint8Array(padded(byteLength) - byteLength),
    );
    offset += padded(byteLength);
    return { typedArray: kind, offset: offset - padded(byteLength), length };
  }
  const json = new TextEncoder().encode(JSON.stringify(value, replacer));
  const head = new Uint8Array(HEADER_BYTES + padded(json.length));
  new DataView(head.buffer).setUint32(0, json.length);
  head.set(json, HEADER_BYTES);
  return [head, ...pieces];
}

export function unwrapParcel(buffer: ArrayBuffer): unknown {
  const length = new DataView(buffer).getUint32(0);
  const start = HEADER_BYTES + padded(length);
  const json = new TextDecoder().decode(new Uint8Array(buffer, HEADER_BYTES, length));
  return JSON.parse(json, (_, item: { typedArray?: ArrayKind; offset: number; length: number } | null) =>
    item?.typedArray ? new KINDS[item.typedArray](buffer, start + item.offset, item.length) : item,
  );
}
