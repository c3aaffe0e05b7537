import { countsOf } from '../collections.js';
import type { FieldRegion } from '../imaging/types.js';
import { counted } from '../words.js';
import type { ImageResult } from './image.js';

export const REGION_NAMES: Record<FieldRegion['kind'], string> = {
  aperture: 'a round aperture',
  dish: 'a dish',
  padding: 'the edge of the padding',
  circle: 'the set circle',
  polygon: 'the set polygon',
  mask: 'the set mask',
};

/** "Measured inside a dish (3 images)."; empty when every field is a plain frame. */
export function describeRegions(images: readonly ImageResult[]): string {
  const counts = [...countsOf(images.flatMap(({ region }) => region?.kind ?? []))];
  const parts = counts.map(([kind, count]) => `${REGION_NAMES[kind]} (${counted(count, 'image')})`);
  return parts.length > 0 ? `Measured inside ${parts.join(', ')}.` : '';
}
