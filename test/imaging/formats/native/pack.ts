/** Numbers as bytes, by DataView alone. */

const SIZES = {
  Int8: 1,
  Uint8: 1,
  Int16: 2,
  Uint16: 2,
  Int32: 4,
  Uint32: 4,
  Float32: 4,
  Float64: 8,
  BigInt64: 8,
  BigUint64: 8,
};

export function pack(type, values, littleEndian = true) {
  const list = typeof values === 'number' ? [values] : [...values];
  const view = new DataView(new ArrayBuffer(list.length * SIZES[type]));
  list.forEach((value, i) =>
    view[`set${type}`](i * SIZES[type], type.startsWith('Big') ? BigInt(value) : value, littleEndian),
  );
  return Buffer.from(view.buffer);
}

export const join = (...parts) =>
  Buffer.concat(parts.flat().map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));

export const padded = (length, ...parts) => Buffer.concat([join(...parts)], length);

/** Six samples of each type that reach its ends, as far as a single-precision float holds them exactly. */
export const EXTREMES = {
  Uint8: [0, 1, 2, 127, 128, 255],
  Int8: [-128, -1, 0, 1, 2, 127],
  Uint16: [0, 1, 256, 32767, 32768, 65535],
  Int16: [-32768, -1, 0, 1, 256, 32767],
  Uint32: [0, 1, 256, 65536, 2 ** 31, 2 ** 32 - 256],
  Int32: [-(2 ** 31), -1, 0, 1, 65536, 2 ** 31 - 128],
  Float32: [-1.5, 0, 0.25, 1, 65536.5, 2 ** 100],
  Float64: [-1.5, 0, 0.25, 1, 65536.5, 2 ** 100],
  BigInt64: [-(2 ** 40), -1, 0, 1, 256, 2 ** 40],
  BigUint64: [0, 1, 2, 256, 2 ** 40, 2 ** 63],
};

/** A picture of 3 × 2 values, upside down. */
export const flipped = (values) => [...values.slice(3), ...values.slice(0, 3)];
