import { LIMITS } from '../../limits.js';
import type { Size } from '../../raster/types.js';
import { decodeText } from '../../tables/text.js';
import { readFei } from './makers/fei.js';
import { readGatan } from './makers/gatan.js';
import { readHitachiSidecar, readHitachiTag } from './makers/hitachi.js';
import { readImageJ } from './makers/imagej.js';
import { readJeol } from './makers/jeol.js';
import { readMicroManager } from './makers/micro-manager.js';
import { readOlympus } from './makers/olympus.js';
import { readSightX } from './makers/sightx.js';
import { readTescanSidecar, readTescanTag } from './makers/tescan.js';
import { readTvips } from './makers/tvips.js';
import { readZeiss } from './makers/zeiss.js';
import type { EmbeddedMetadata, Reading, Sidecar } from './types.js';

/**
 * A scale set in ImageJ comes before an instrument's: it is the latest word, and follows cropping and resizing.
 * Micro-Manager writes the ImageJ description itself, less exactly than its own tag.
 */
const TAG_READERS: ((metadata: EmbeddedMetadata, size: Size) => Reading | Reading[] | undefined)[] = [
  readMicroManager,
  readImageJ,
  readFei,
  readZeiss,
  readTescanTag,
  readHitachiTag,
  readGatan,
  readTvips,
  readSightX,
  readOlympus,
];
const SIDECAR_READERS = [readTescanSidecar, readHitachiSidecar, readJeol];

/** All that a page's tags say, in order of precedence. */
export function tagReadings(metadata: EmbeddedMetadata, size: Size): Reading[] {
  return TAG_READERS.flatMap((read) => read(metadata, size) ?? []);
}

/** All that a file's side-cars say, in order of precedence. They are known by content. */
export function sidecarReadings(sidecars: readonly Sidecar[]): Reading[] {
  return sidecars
    .filter(({ bytes }) => bytes.length <= LIMITS.sidecarBytes)
    .map(({ bytes }) => decodeText(bytes))
    .flatMap((text) => SIDECAR_READERS.flatMap((read) => read(text) ?? []));
}
