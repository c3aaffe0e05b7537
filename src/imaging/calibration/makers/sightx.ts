import { NANOMETRES_IN_METRE, positiveNumber, sizeFrom } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';
import { asDiffraction } from '../units.js';
import { elementAt, elementNamed, parseXml } from '../xml.js';

const SOURCE = 'JEOL SightX tag';

/**
 * SightX gives the size of the camera's pixels and the magnification. It writes the first twice: in its XML, and
 * rounded in the resolution tags. Other readers use the tags, and so do we for as long as the XML bears them out.
 */
export function readSightX({ descriptions, resolution }: EmbeddedMetadata): Reading | undefined {
  const root = descriptions.map((text) => parseXml(text, 'TemReporter')).find(Boolean);
  if (!root) return undefined;
  const mode = elementAt(root, 'ImageFormingSystem/ModeString')?.text ?? '';
  const isTem = elementAt(root, 'Eos/EosMode')?.text === 'eosTEM';
  if (isTem && /DIFF/i.test(mode)) return asDiffraction(SOURCE);
  if (!isTem || !/MAG/i.test(mode)) {
    const warning = `The ${SOURCE} gives a pixel size only for TEM images, and this is not one. Give it with --pixel-size.`;
    return { source: SOURCE, pixelWidthNm: NaN, warning };
  }
  const magnification = positiveNumber(elementAt(root, 'ImageFormingSystem/SelectorValue')?.text);
  const image = elementNamed(root, 'DrawImageInformation');
  const number = (path: string): number => positiveNumber(elementAt(image, path)?.text);
  const pixelNm = (perUnit: number, direction: string): number => {
    const byXml = NANOMETRES_IN_METRE / number(`PixelsPerMeter/${direction}`);
    const isBorneOut = Number.isNaN(byXml) || Math.abs(resolution.unitNm / byXml - perUnit) <= 1;
    return (isBorneOut ? resolution.unitNm / perUnit : byXml) / magnification;
  };
  return {
    source: SOURCE,
    instrument: 'TEM',
    pixelWidthNm: pixelNm(resolution.x, 'Horizontal'),
    pixelHeightNm: pixelNm(resolution.y, 'Vertical'),
    recordedSize: sizeFrom(number('ImageSize/Width'), number('ImageSize/Height')),
  };
}
