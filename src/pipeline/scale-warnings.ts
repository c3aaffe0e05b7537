/** What a whole run must say of its images' pixel sizes, however many other warnings they carry. */
import { formatDpi } from '../imaging/calibration/density.js';
import type { ImageResult } from '../result/image.js';
import { counted, listed } from '../words.js';

const NAMES_SHOWN = 3;

function namesOf(images: readonly ImageResult[]): string {
  return listed(
    images.map(({ name }) => name),
    NAMES_SHOWN,
  );
}

export function scaleWarnings(images: readonly ImageResult[]): string[] {
  const doubtful = images.filter(({ pixelSizeInDoubt }) => pixelSizeInDoubt);
  const scans = images.filter(({ scanDpi }) => scanDpi !== undefined);
  const densities = [...new Set(scans.flatMap(({ scanDpi }) => scanDpi ?? []))].map(formatDpi);
  return [
    doubtful.length > 0 &&
      `The pixel size of ${counted(doubtful.length, 'image')} is in doubt (${namesOf(doubtful)}), and so is every size measured there. Each image's own warning says why.`,
    scans.length > 0 &&
      `A density of ${listed(densities, NAMES_SHOWN)} is recorded in ${counted(scans.length, 'image')} with no pixel size (${namesOf(scans)}). If that is the true scale, as of a scan, add --pixel-size dpi.`,
  ].filter((warning) => warning !== false);
}
