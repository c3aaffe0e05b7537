import { GranuloError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import { formatCount } from '../../../words.js';
import { cutShort, damaged } from '../raster.js';

/** Reads a file's numbers one after another. Whatever lies past its end means that it was cut short. */
export class ByteCursor {
  constructor(
    private readonly file: Buffer,
    public at = 0,
    private readonly littleEndian = true,
  ) {}

  /** The next bytes, not copied. */
  take(length: number): Buffer {
    if (!(length >= 0 && this.at >= 0)) throw damaged('it gives a negative length or position');
    if (this.at + length > this.file.length) throw cutShort();
    return this.file.subarray(this.at, (this.at += length));
  }

  skip(length: number): this {
    this.take(length);
    return this;
  }

  /** Of 1, 2, 4 or 8 bytes. */
  unsigned(size: number): number {
    const bytes = this.take(size);
    if (size === 8) return Number(this.littleEndian ? bytes.readBigUInt64LE() : bytes.readBigUInt64BE());
    return this.littleEndian ? bytes.readUIntLE(0, size) : bytes.readUIntBE(0, size);
  }

  int32(): number {
    return this.unsigned(4) | 0;
  }

  float32(): number {
    return this.littleEndian ? this.take(4).readFloatLE() : this.take(4).readFloatBE();
  }

  float64(): number {
    return this.littleEndian ? this.take(8).readDoubleLE() : this.take(8).readDoubleBE();
  }

  /** Latin-1, less its padding of zeros. */
  text(length: number): string {
    const bytes = this.take(length);
    const end = bytes.indexOf(0);
    return bytes.toString(
      'latin1',
      0,
      end < 0 ? Math.min(length, LONGEST_TEXT) : Math.min(end, LONGEST_TEXT),
    );
  }
}

/** Names and units are far shorter. */
const LONGEST_TEXT = 1000;

/** Refuses a file of too many tags, tiles or other entries. */
export function checkEntryCount(count: number): void {
  if (count <= LIMITS.entriesPerFile) return;
  throw new GranuloError(
    `the file is past the limit of ${formatCount(LIMITS.entriesPerFile)} tags or tiles. Export it as TIFF.`,
  );
}
