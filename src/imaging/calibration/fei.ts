import { nanometresIn } from '../../numeric/units.js';
import { fieldsOf, NANOMETRES_IN_METRE, positiveNumber } from './fields.js';
import type { EmbeddedMetadata, Reading } from './types.js';

const [OLDER_TEXT_TAG, TEXT_TAG, XML_TAG] = [34680, 34682, 34683];
const SOURCE = 'FEI/Thermo tag';

/** INI text, in metres. The bar is drawn below the scanned rows; `DatabarHeight` is often empty. */
function readText(text: string): Reading | undefined {
  const fields = fieldsOf(text);
  const number = (key: string): number => positiveNumber(fields.get(`scan.${key}`) ?? fields.get(key));
  const [width, height] = [number('resolutionx'), number('resolutiony')];
  const pixelWidthNm = (number('pixelwidth') || number('horfieldsize') / width) * NANOMETRES_IN_METRE;
  if (!pixelWidthNm && !height) return undefined;
  return {
    source: SOURCE,
    pixelWidthNm,
    pixelHeightNm: number('pixelheight') * NANOMETRES_IN_METRE,
    recordedSize: width && height ? { width, height } : undefined,
    barIsAppended: true,
    barRows: number('databarheight'),
  };
}

/** The XML of Phenom desktop microscopes. */
function readXml(xml: string): Reading | undefined {
  const [pixelWidthNm, pixelHeightNm] = ['pixelWidth', 'pixelHeight'].map((name) => {
    const [, unit = '', value] = new RegExp(`<${name} unit="([^"<]{1,8})">([^<]{1,40})<`).exec(xml) ?? [];
    return positiveNumber(value) * (nanometresIn(unit) ?? NaN);
  });
  const barRows = positiveNumber(/<databarHeight>(\d{1,6})</.exec(xml)?.[1]);
  return pixelWidthNm ? { source: SOURCE, pixelWidthNm, pixelHeightNm, barRows } : undefined;
}

export function readFei({ tag }: EmbeddedMetadata): Reading | undefined {
  const textOf = (id: number): string => tag(id)?.toString('utf8') ?? '';
  return readText(textOf(TEXT_TAG)) ?? readText(textOf(OLDER_TEXT_TAG)) ?? readXml(textOf(XML_TAG));
}
