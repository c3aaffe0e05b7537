/** What FEI and Thermo Fisher programs write of each section, between an MRC file's header and its pixels. */
import { ByteCursor } from '../cursor.js';
import type { MrcHeader } from './header.js';

/** In a block of type FEI1 or FEI2: each field's position, and the bit that says it is set. */
const FIELDS = {
  pixelWidth: { at: 156, bit: 14 },
  pixelHeight: { at: 164, bit: 15 },
  instrumentMode: { at: 244, bit: 25 },
  projectionMode: { at: 248, bit: 26 },
} as const;
const [SET_BITS_AT, LEAST_BLOCK_BYTES] = [8, 252];
const [TEM_MODE, DIFFRACTION_MODE] = [1, 1];
/** Before MRC2014, a block was 32 floats, of which the twelfth is the pixel size. */
const OLD = { floats: 32, blockBytes: 128, pixelAt: 44, extendedBytes: 1024 * 128 };

export interface FeiSection {
  /** A pixel's width and height, in metres or reciprocal metres. */
  steps: number[];
  /** A camera took it with the lenses set for diffraction. */
  isPattern: boolean;
}

function oldSection(extended: Buffer, header: MrcHeader, section: number): FeiSection | undefined {
  const { perSection, littleEndian } = header;
  const isOld =
    extended.length === OLD.extendedBytes && perSection.integers === 0 && perSection.floats === OLD.floats;
  const start = section * OLD.blockBytes;
  if (!isOld || start >= extended.length) return undefined;
  const step = new ByteCursor(extended, start + OLD.pixelAt, littleEndian).float32();
  // Other programs fill this field in ångströms, which could pass for reciprocal metres.
  return { steps: step < 1 ? [step, step] : [NaN, NaN], isPattern: false };
}

/** Undefined when the extended header is of another kind, or stops before this section. */
export function feiSection(extended: Buffer, header: MrcHeader, section: number): FeiSection | undefined {
  if (!/^FEI[12]$/.test(header.extendedType)) return oldSection(extended, header, section);
  if (extended.length < LEAST_BLOCK_BYTES) return undefined;
  const blockBytes = new ByteCursor(extended, 0, header.littleEndian).int32();
  const start = section * blockBytes;
  if (blockBytes < LEAST_BLOCK_BYTES || start + blockBytes > extended.length) return undefined;
  const setBits = extended.readUInt32LE(start + SET_BITS_AT);
  const field = ({ at, bit }: (typeof FIELDS)[keyof typeof FIELDS]): ByteCursor | undefined =>
    (setBits >>> bit) & 1 ? new ByteCursor(extended, start + at, header.littleEndian) : undefined;
  return {
    steps: [FIELDS.pixelWidth, FIELDS.pixelHeight].map((place) => field(place)?.float64() ?? NaN),
    isPattern:
      field(FIELDS.instrumentMode)?.int32() === TEM_MODE &&
      field(FIELDS.projectionMode)?.int32() === DIFFRACTION_MODE,
  };
}
