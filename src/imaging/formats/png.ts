import { constants, crc32, inflateSync } from 'node:zlib';
import { NANOMETRES_IN_METRE } from '../calibration/fields.js';
import { isDrawn } from '../drawn.js';
import {
  checkSize,
  cutShort,
  damaged,
  firstChannel,
  greyRamp,
  type DecodedPage,
  type ImageFile,
  type Raster,
} from './raster.js';
import { decodeWithVips } from './vips.js';

const SIGNATURE_BYTES = 8;
/** Length and type before a chunk's data, and the checksum after it. */
const CHUNK_OVERHEAD = 12;
const HEADER_BYTES = 13;
const DENSITY_BYTES = 9;
const PER_METRE = 1;
const [GREY, PALETTE] = [0, 3];
const [NONE, SUB, UP, AVERAGE, PAETH] = [0, 1, 2, 3, 4];
/** On larger pictures sharp's faster filters outweigh its set-up, and it does not block the thread. */
const MOST_PIXELS_TO_INFLATE = 1 << 20;

/** The data of each chunk, by type, up to the end marker. */
function readChunks(bytes: Buffer): Map<string, Buffer[]> {
  const chunks = new Map<string, Buffer[]>();
  for (let at = SIGNATURE_BYTES; !chunks.has('IEND');) {
    const end = at + CHUNK_OVERHEAD + (at + 4 <= bytes.length ? bytes.readUInt32BE(at) : 0);
    if (end > bytes.length) throw cutShort();
    const type = bytes.toString('latin1', at + 4, at + 8);
    const isCritical = type[0] < 'a';
    if (isCritical && crc32(bytes.subarray(at + 4, end - 4)) !== bytes.readUInt32BE(end - 4)) {
      throw damaged('a PNG checksum is wrong');
    }
    const ofType = chunks.get(type) ?? [];
    ofType.push(bytes.subarray(at + 8, end - 4));
    chunks.set(type, ofType);
    at = end;
  }
  return chunks;
}

function unfilterPaeth(data: Uint8Array, start: number, width: number): void {
  for (let i = start, left = 0, corner = 0; i < start + width; i++) {
    const above = start === 0 ? 0 : data[i - width];
    let nearest = left;
    if (above !== corner) {
      const fromLeft = Math.abs(above - corner);
      const fromAbove = Math.abs(left - corner);
      const fromCorner = Math.abs(left + above - 2 * corner);
      if (fromLeft > fromAbove || fromLeft > fromCorner) nearest = fromAbove <= fromCorner ? above : corner;
    }
    data[i] = left = (data[i] + nearest) & 0xff;
    corner = above;
  }
}

/** Undoes the filter of the row at `start`, whose row above is already final. */
function unfilterRow(data: Uint8Array, start: number, width: number, filter: number): void {
  const end = start + width;
  if (filter === SUB) for (let i = start + 1; i < end; i++) data[i] += data[i - 1];
  else if (filter === UP) for (let i = start; i < end && start > 0; i++) data[i] += data[i - width];
  else if (filter === PAETH) unfilterPaeth(data, start, width);
  else if (filter === AVERAGE) {
    for (let i = start, left = 0; i < end; i++) {
      data[i] = left = (data[i] + ((left + (start === 0 ? 0 : data[i - width])) >> 1)) & 0xff;
    }
  } else throw damaged('a PNG row has an unknown filter');
}

/** The hot path for folders of masks: 8-bit grey, inflated into one buffer and unfiltered in place. */
function inflateGrey(parts: Buffer[], width: number, height: number): Raster {
  const size = (width + 1) * height;
  const room = Math.max(size + 1, constants.Z_MIN_CHUNK);
  let rows: Buffer;
  try {
    rows = inflateSync(parts.length === 1 ? parts[0] : Buffer.concat(parts), {
      chunkSize: room,
      maxOutputLength: room,
    });
  } catch {
    throw damaged('its PNG pixel data does not decompress');
  }
  if (rows.length < size) throw cutShort();
  const data = new Uint8Array(rows.buffer, rows.byteOffset, size);
  for (let y = 0; y < height; y++) {
    const from = y * (width + 1);
    const filter = data[from];
    data.copyWithin(y * width, from + 1, from + 1 + width);
    if (filter !== NONE) unfilterRow(data, y * width, width, filter);
  }
  return { width, height, channels: 1, data: data.subarray(0, width * height), fullScale: 0xff };
}

/** sharp gives only colours, so the indices are those of a copy whose palette is a ramp. */
async function withIndices(raster: Raster, bytes: Buffer, palette: Buffer | undefined): Promise<Raster> {
  const { width, height, data } = firstChannel(raster);
  if (!palette || !isDrawn(data, width, height)) return raster;
  const [copy, start] = [Buffer.from(bytes), palette.byteOffset - bytes.byteOffset];
  const end = start + palette.length;
  greyRamp(Math.floor(palette.length / 3)).copy(copy, start);
  copy.writeUInt32BE(crc32(copy.subarray(start - 'PLTE'.length, end)), end);
  const indices = await decodeWithVips(copy, { grey: false, sixteenBit: false, failOn: 'error' });
  return { ...raster, stored: firstChannel(indices).data };
}

export function openPng(bytes: Buffer): ImageFile {
  const chunks = readChunks(bytes);
  const header = chunks.get('IHDR')?.[0];
  const pixelData = chunks.get('IDAT');
  if (header?.length !== HEADER_BYTES) throw damaged('it has no PNG header');
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  checkSize(width, height);
  if (!pixelData) throw damaged('it has no pixel data');
  const [bits, colourType, interlaced] = [header[8], header[9], header[12]];
  const grey = colourType === GREY && !chunks.has('tRNS');
  const isPlain = grey && bits === 8 && !interlaced && !chunks.has('eXIf');
  const density = chunks.get('pHYs')?.find((chunk) => chunk.length === DENSITY_BYTES);

  const readRaster = async (): Promise<Raster> => {
    if (isPlain && width * height <= MOST_PIXELS_TO_INFLATE) return inflateGrey(pixelData, width, height);
    const raster = await decodeWithVips(bytes, { grey, sixteenBit: bits === 16, failOn: 'error' });
    return colourType === PALETTE && bits > 1 ? withIndices(raster, bytes, chunks.get('PLTE')?.[0]) : raster;
  };
  const decode = async (): Promise<DecodedPage> => ({
    raster: await readRaster(),
    density: density && {
      x: density.readUInt32BE(0),
      y: density.readUInt32BE(4),
      unitNm: density[8] === PER_METRE ? NANOMETRES_IN_METRE : NaN,
    },
    warnings: chunks.has('acTL')
      ? ['Only the first frame of this animated PNG was read. Save it as a TIFF stack.']
      : [],
  });
  return { pageCount: 1, decode };
}
