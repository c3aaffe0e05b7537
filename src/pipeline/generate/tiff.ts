/** An 8-bit grey TIFF that carries its pixel size as ImageJ does. sharp cannot write the description tag. */
import { deflateSync } from 'node:zlib';
import type { Mask } from '../../raster/types.js';

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];
const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
/** Of even length, since offsets in a TIFF must be even. */
const DESCRIPTION = Buffer.from('ImageJ=1.11a\nunit=nm\n\0');

/** Pixels per nanometre as a fraction of 31-bit whole numbers, which is what ImageJ can read. */
function resolutionOf(pixelSizeNm: number): Buffer {
  const numerator = 10 ** Math.max(0, 9 - Math.max(0, Math.ceil(Math.log10(pixelSizeNm))));
  const rational = Buffer.alloc(8);
  rational.writeUInt32LE(numerator, 0);
  rational.writeUInt32LE(Math.min(2 ** 31 - 1, Math.round(numerator * pixelSizeNm)), 4);
  return rational;
}

export function encodeCalibratedTiff({ width, height, data }: Mask, pixelSizeNm: number): Buffer {
  const resolution = resolutionOf(pixelSizeNm);
  const strip = deflateSync(data);
  const entriesAfter = (start: number): [tag: number, type: number, count: number, value: number][] => [
    [256, LONG, 1, width],
    [257, LONG, 1, height],
    [258, SHORT, 1, 8], // bits a sample
    [259, SHORT, 1, 8], // deflate
    [262, SHORT, 1, 1], // black is zero
    [270, ASCII, DESCRIPTION.length, start],
    [273, LONG, 1, start + DESCRIPTION.length + resolution.length], // the one strip
    [277, SHORT, 1, 1], // samples a pixel
    [278, LONG, 1, height], // rows a strip
    [279, LONG, 1, strip.length],
    [282, RATIONAL, 1, start + DESCRIPTION.length],
    [283, RATIONAL, 1, start + DESCRIPTION.length],
    [296, SHORT, 1, 1], // the unit is in the description
  ];
  const head = Buffer.alloc(HEADER_BYTES + 2 + ENTRY_BYTES * entriesAfter(0).length + 4);
  const entries = entriesAfter(head.length);
  head.write('II*\0');
  head.writeUInt32LE(HEADER_BYTES, 4);
  head.writeUInt16LE(entries.length, HEADER_BYTES);
  entries.forEach(([tag, type, count, value], i) => {
    const at = HEADER_BYTES + 2 + ENTRY_BYTES * i;
    head.writeUInt16LE(tag, at);
    head.writeUInt16LE(type, at + 2);
    head.writeUInt32LE(count, at + 4);
    head.writeUInt32LE(value, at + 8);
  });
  return Buffer.concat([head, DESCRIPTION, resolution, strip]);
}
