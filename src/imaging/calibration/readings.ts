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

/** All that a page's tags and side-cars say, in order of precedence. Side-cars are known by content. */
export function readingsOf(
  size: Size,
  metadata: EmbeddedMetadata | undefined,
  sidecars: readonly Sidecar[],
): Reading[] {
  const texts = sidecars
    .filter(({ bytes }) => bytes.length <= LIMITS.sidecarBytes)
    .map(({ bytes }) => decodeText(bytes));
  return [
    ...(metadata ? TAG_READERS.map((read) => read(metadata, size)) : []),
    ...texts.flatMap((text) => SIDECAR_READERS.map((read) => read(text))),
  ].filter((reading) => reading !== undefined);
}
