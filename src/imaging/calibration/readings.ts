import { LIMITS } from '../../limits.js';
import type { Size } from '../../raster/types.js';
import { decodeText } from '../../tables/text.js';
import { readFei } from './fei.js';
import { readHitachiSidecar, readHitachiTag } from './hitachi.js';
import { readImageJ } from './imagej.js';
import { readJeol } from './jeol.js';
import { readOme } from './ome.js';
import { readTescanSidecar, readTescanTag } from './tescan.js';
import type { EmbeddedMetadata, Reading, Sidecar } from './types.js';
import { readZeiss } from './zeiss.js';

/** A scale set in ImageJ or OME comes first: it is the latest word, and follows cropping and resizing. */
const TAG_READERS = [readImageJ, readOme, readFei, readZeiss, readTescanTag, readHitachiTag];
const SIDECAR_READERS = [readTescanSidecar, readHitachiSidecar, readJeol];

/** All that a TIFF page's tags say, in order of precedence. */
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
