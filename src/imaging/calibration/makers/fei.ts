import { fieldsOf, NANOMETRES_IN_METRE, positiveNumber, sizeFrom, tagText } from '../fields.js';
import type { EmbeddedMetadata, Reading } from '../types.js';
import { inUnknownUnit, unitNm } from '../units.js';
import { elementAt, elementNamed, parseXml, type XmlElement } from '../xml.js';

const [OLDER_TEXT_TAG, TEXT_TAG, XML_TAG] = [34680, 34682, 34683];
const SOURCE = 'FEI/Thermo tag';
export const PHENOM_ROOT = 'FeiImage';

/**
 * INI text, in metres. The bar is drawn below the scanned rows; `DatabarHeight` is often empty.
 * The navigation camera scans nothing, and gives only the width of its field.
 */
function readText(text: string): Reading | undefined {
  const fields = fieldsOf(text);
  const number = (key: string): number => positiveNumber(fields.get(`scan.${key}`) ?? fields.get(key));
  const [width, height] = [number('resolutionx'), number('resolutiony')];
  const beam = fields.get('beam.beam')?.toLowerCase() ?? 'irbeam';
  const pixelWidth = number('pixelwidth') || (number('horfieldsize') || number(`${beam}.hfw`)) / width;
  if (!pixelWidth && !height) return undefined;
  return {
    source: SOURCE,
    instrument: /^[ei]beam$/.test(beam) ? 'SEM' : 'microscope',
    pixelWidthNm: pixelWidth * NANOMETRES_IN_METRE,
    pixelHeightNm: number('pixelheight') * NANOMETRES_IN_METRE,
    recordedSize: sizeFrom(width, height),
    barIsAppended: true,
    barRows: number('databarheight'),
  };
}

/** A pixel's sides from elements with a `unit`, which is metres where there is none. */
function readSides(source: string, across: XmlElement, down: XmlElement | undefined): Reading {
  const unitOf = ({ attributes: { unit = 'm', unitPrefixPower = '1' } }: XmlElement): string =>
    unitPrefixPower === '1' ? unit : `${unit}^${unitPrefixPower}`;
  if (!unitNm(unitOf(across))) return inUnknownUnit(source, unitOf(across));
  const [pixelWidthNm, pixelHeightNm] = [across, down].map((side) =>
    side ? positiveNumber(side.text) * unitNm(unitOf(side)) : NaN,
  );
  return { source, instrument: 'microscope', pixelWidthNm, pixelHeightNm };
}

/** The XML of Titan and Talos microscopes, which newer scanning ones write beside their text. */
function readMetadataXml(text: string): Reading | undefined {
  const result = elementNamed(parseXml(text, 'Metadata'), 'BinaryResult');
  const across = elementAt(result, 'PixelSize/X');
  if (!across) return undefined;
  const [width, height] = [
    ['X', 'width'],
    ['Y', 'height'],
  ].map((names) =>
    positiveNumber(names.map((name) => elementAt(result, `ImageSize/${name}`)).find(Boolean)?.text),
  );
  return {
    ...readSides('FEI/Thermo XML tag', across, elementAt(result, 'PixelSize/Y')),
    recordedSize: sizeFrom(width, height),
    barIsAppended: true,
  };
}

/** The XML of Phenom desktop microscopes. */
export function readPhenom(text: string): Reading | undefined {
  const root = parseXml(text, PHENOM_ROOT);
  const across = elementNamed(root, 'pixelWidth');
  if (!across) return undefined;
  return {
    ...readSides('FEI/Thermo Phenom tag', across, elementNamed(root, 'pixelHeight')),
    barRows: positiveNumber(elementNamed(root, 'databarHeight')?.text),
  };
}

export function readFei({ tag }: EmbeddedMetadata): Reading[] {
  const [text, olderText, xml] = [TEXT_TAG, OLDER_TEXT_TAG, XML_TAG].map((id) => tagText(tag(id)));
  const fromXml = [xml, text].map((one) => readMetadataXml(one) ?? readPhenom(one)).find(Boolean);
  return [readText(text) ?? readText(olderText), fromXml].filter((reading) => reading !== undefined);
}
