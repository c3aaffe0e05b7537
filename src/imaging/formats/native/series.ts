/** An instrument's file holds series of frames, of which some may be no pictures of the specimen. */
import { GranuloError } from '../../../errors.js';
import { checkPageCount, type DecodedPage, type Exposure, type ImageFile } from '../raster.js';

export interface FrameSeries {
  frames: number;
  /** Why it is not to be measured. It is then one page, however many frames it has. */
  refusal?: GranuloError;
  exposureOf?(frame: number): Exposure | undefined;
  decode(frame: number): DecodedPage | Promise<DecodedPage>;
}

/** What the formats hold besides micrographs. */
export const CONTENTS = {
  pattern: 'a diffraction pattern or a Fourier transform',
  scannedPatterns: 'a scan of diffraction patterns (4D-STEM)',
  complex: 'an image of complex numbers, such as a Fourier transform',
  spectrum: 'a spectrum',
  spectrumImage: 'a spectrum image',
  profile: 'a spectrum or a line profile',
} as const;

/** `evidence` is what in the file says so. */
export function notAMicrograph(content: string, evidence?: string): GranuloError {
  return new GranuloError(
    `it is ${content}${evidence ? ` (${evidence})` : ''}, not a picture of the specimen, so it has no grains to measure. Leave it out of the inputs.`,
  );
}

/** A series whose numbers are not read at all. */
export function refusedSeries(refusal: GranuloError): FrameSeries {
  return {
    frames: 1,
    refusal,
    decode: () => {
      throw refusal;
    },
  };
}

export function fileOfSeries(allSeries: readonly FrameSeries[]): ImageFile {
  const pages: { series: FrameSeries; frame: number }[] = [];
  for (const series of allSeries) {
    const count = series.refusal ? 1 : series.frames;
    checkPageCount(pages.length + count);
    for (let frame = 0; frame < count; frame++) pages.push({ series, frame });
  }
  if (pages.length === 0) throw new GranuloError('the file holds no image. Acquire or save it again.');
  return {
    pageCount: pages.length,
    refusalOf: (index) => pages[index].series.refusal,
    exposureOf: (index) => pages[index].series.exposureOf?.(pages[index].frame),
    decode: (index) => pages[index].series.decode(pages[index].frame),
  };
}
