/** A label image in a few bytes a run, for the cache and the page. */
import { type Runs, runsOfLabels, runsOfMask } from '../../raster/runs.js';
import type { LabelImage, Mask, Size } from '../../raster/types.js';

export interface PackedLabels extends Size {
  count: number;
  /** For each run: the pixels before it, its length and its label, each in bytes of seven bits. */
  bytes: Uint8Array;
}

const MOST_BYTES_A_RUN = 13;

function pack(
  { width, height, rowStart, spans }: Runs,
  data: ArrayLike<number>,
  count: number,
): PackedLabels {
  const bytes = new Uint8Array(MOST_BYTES_A_RUN * rowStart[height]);
  let [length, end] = [0, 0];
  const put = (value: number): void => {
    for (; value > 0x7f; value >>>= 7) bytes[length++] = value | 0x80;
    bytes[length++] = value;
  };
  for (let y = 0; y < height; y++) {
    for (let run = rowStart[y]; run < rowStart[y + 1]; run++) {
      const start = y * width + spans[2 * run];
      put(start - end);
      end = y * width + spans[2 * run + 1];
      put(end - start);
      put(data[start]);
    }
  }
  return { width, height, count, bytes: bytes.slice(0, length) };
}

export function packLabels(labels: LabelImage): PackedLabels {
  return pack(runsOfLabels(labels), labels.data, labels.count);
}

/** A mask of zeros and ones. */
export function packMask(mask: Mask): PackedLabels {
  return pack(runsOfMask(mask), mask.data, 1);
}

function unpack<Data extends Uint8Array | Uint16Array>(bytes: Uint8Array, data: Data): Data {
  let at = 0;
  const take = (): number => {
    for (let value = 0, shift = 0; ; shift += 7) {
      value |= (bytes[at] & 0x7f) << shift;
      if (!(bytes[at++] > 0x7f)) return value;
    }
  };
  for (let end = 0; at < bytes.length;) {
    const start = end + take();
    end = start + take();
    data.fill(take(), start, end);
  }
  return data;
}

export function unpackLabels({ width, height, count, bytes }: PackedLabels): LabelImage {
  return { width, height, count, data: unpack(bytes, new Uint16Array(width * height)) };
}

export function unpackMask({ width, height, bytes }: PackedLabels): Mask {
  return { width, height, data: unpack(bytes, new Uint8Array(width * height)) };
}
