/** What a whole run must say of its images' pixel sizes, however many other warnings they carry. */
import { formatDpi } from '../imaging/calibration/density.js';
import { lengthNmOrNull, parseLengthNm } from '../numeric/units.js';
import type { ImageResult } from '../result/image.js';
import { counted, listed } from '../words.js';

const NAMES_SHOWN = 3;
/** Bars of one magnification differ by less than this ratio, and a pixel. */
const LIKE_BARS = 1.02;

function namesOf(images: readonly ImageResult[]): string {
  return listed(
    images.map(({ name }) => name),
    NAMES_SHOWN,
  );
}

/** One length typed for bars of several lengths may mean several magnifications, or labels that differ. */
function unlikeBars(images: readonly ImageResult[], typed: string | null): string | false {
  const bars = images.flatMap(({ scaleBar }) =>
    scaleBar?.label === null && parseLengthNm(scaleBar.text) === lengthNmOrNull(typed ?? '') ? scaleBar : [],
  );
  const lengths = bars.map(({ left, right }) => right - left).sort((a, b) => a - b);
  const [shortest, longest] = [lengths[0], lengths[lengths.length - 1]];
  return (
    longest > LIKE_BARS * shortest + 1 &&
    `The scale bars that were all taken as ${bars[0].text} are from ${Math.round(shortest)} to ${Math.round(longest)} pixels long. If their labels differ, use --scale-bar read, or the "scale bar" column of --pixel-sizes.`
  );
}

/** `typedBar` is `read.scaleBar`. */
export function scaleWarnings(images: readonly ImageResult[], typedBar: string | null): string[] {
  const doubtful = images.filter(({ pixelSizeInDoubt }) => pixelSizeInDoubt);
  const scans = images.filter(({ scanDpi }) => scanDpi !== undefined);
  const densities = [...new Set(scans.flatMap(({ scanDpi }) => scanDpi ?? []))].map(formatDpi);
  const barred = images.filter(({ showsScaleBar }) => showsScaleBar);
  return [
    doubtful.length > 0 &&
      `The pixel size of ${counted(doubtful.length, 'image')} is in doubt (${namesOf(doubtful)}), and so is every size measured there. Each image's own warning says why.`,
    scans.length > 0 &&
      `A density of ${listed(densities, NAMES_SHOWN)} is recorded in ${counted(scans.length, 'image')} with no pixel size (${namesOf(scans)}). If that is the true scale, as of a scan, add --pixel-size dpi.`,
    barred.length > 0 &&
      `A scale bar shows in ${counted(barred.length, 'image')} with no pixel size (${namesOf(barred)}). To use it, add --scale-bar read, or type its length, as in --scale-bar 200nm.`,
    unlikeBars(images, typedBar),
  ].filter((warning) => warning !== false);
}
