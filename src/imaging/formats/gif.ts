import { isDrawn } from '../drawn.js';
import { firstChannel, greyRamp, type ImageFile } from './raster.js';
import { decodeWithVips, openWithVips } from './vips.js';

/** The flags say whether a colour table follows the header, and of how many entries. */
const [FLAGS_AT, TABLE_AT, HAS_TABLE, SIZE_BITS] = [10, 13, 0x80, 0b111];

/** sharp gives only colours, so the indices are those of a copy whose table is a ramp. */
export async function openGif(bytes: Buffer): Promise<ImageFile> {
  const file = await openWithVips(bytes);
  return {
    pageCount: file.pageCount,
    async decode(page) {
      const { raster } = await file.decode(page);
      const { width, height, data } = firstChannel(raster);
      if (!(bytes[FLAGS_AT] & HAS_TABLE) || !isDrawn(data, width, height)) return { raster };
      const copy = Buffer.from(bytes);
      greyRamp(2 << (bytes[FLAGS_AT] & SIZE_BITS)).copy(copy, TABLE_AT);
      const indices = await decodeWithVips(copy, { page, grey: false, sixteenBit: false, failOn: 'warning' });
      // A frame with a table of its own is unchanged.
      const isChanged = indices.data.some((value, i) => value !== raster.data[i]);
      return { raster: isChanged ? { ...raster, stored: firstChannel(indices).data } : raster };
    },
  };
}
