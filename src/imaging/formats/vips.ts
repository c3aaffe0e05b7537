/** Decoding by sharp, set up to keep the stored values. */
import { GranuloError, messageOf } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { loadSharp } from '../sharp.js';
import { checkPageCount, checkSize, cutShort, damaged, type ImageFile, type Raster } from './raster.js';

export interface VipsRequest {
  page?: number;
  /** One channel, with no alpha. */
  grey: boolean;
  sixteenBit: boolean;
  /** libjpeg only warns when it fills lost data with grey, so its warnings must fail. */
  failOn: 'warning' | 'error';
}

function explain(error: unknown): GranuloError {
  if (error instanceof GranuloError) return error;
  const cause = messageOf(error)
    .split('\n')[0]
    .replace(/[:.\s]+$/, '');
  return /premature end|truncated|end of stream|not enough data/i.test(cause) ? cutShort() : damaged(cause);
}

export async function decodeWithVips(bytes: Buffer, request: VipsRequest): Promise<Raster> {
  const { page = 0, grey, sixteenBit, failOn } = request;
  const sharp = await loadSharp();
  const [greySpace, colourSpace] = sixteenBit ? ['grey16', 'rgb16'] : ['b-w', 'srgb'];
  const options = {
    page,
    failOn,
    autoOrient: true,
    ignoreIcc: true,
    limitInputPixels: LIMITS.pixelsPerImage,
  };
  try {
    const { data, info } = await sharp(bytes, options)
      .toColourspace(grey ? greySpace : colourSpace)
      .raw({ depth: sixteenBit ? 'ushort' : 'uchar' })
      .toBuffer({ resolveWithObject: true });
    const Type = sixteenBit ? Uint16Array : Uint8Array;
    return {
      width: info.width,
      height: info.height,
      channels: info.channels,
      data: new Type(data.buffer, data.byteOffset, data.length / Type.BYTES_PER_ELEMENT),
      fullScale: sixteenBit ? 0xffff : 0xff,
    };
  } catch (error) {
    throw explain(error);
  }
}

/** JPEG, WebP and GIF. */
export async function openWithVips(bytes: Buffer): Promise<ImageFile> {
  const sharp = await loadSharp();
  const header = await sharp(bytes, { limitInputPixels: false })
    .metadata()
    .catch((error: unknown) => {
      throw explain(error);
    });
  const pageCount = header.pages ?? 1;
  checkSize(header.width, header.height);
  checkPageCount(pageCount);
  const request = { grey: header.channels === 1, sixteenBit: false, failOn: 'warning' } as const;
  return {
    pageCount,
    decode: async (page) => ({ raster: await decodeWithVips(bytes, { ...request, page }) }),
  };
}
