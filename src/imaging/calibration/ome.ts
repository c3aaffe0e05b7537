import { nanometresIn } from '../../numeric/units.js';
import { positiveNumber } from './fields.js';
import type { EmbeddedMetadata, Reading, StackAxes } from './types.js';

/** The schema's unit where a file names none. */
const DEFAULT_UNIT = 'µm';

interface OmeSeries {
  attribute(name: string): string | undefined;
  /** Pages a field: an RGB page holds three of the schema's channels. */
  channels: number;
  slices: number;
  frames: number;
  pages: number;
}

function attributeOf(element: string, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*["']([^"'<>]{0,64})["']`)
    .exec(element)?.[1]
    .replace(/&#(x?)([\da-f]{1,4});/gi, (_, hex: string, code: string) =>
      String.fromCharCode(parseInt(code, hex ? 16 : 10)),
    );
}

/** The `Pixels` elements, in the order of their pages. */
function seriesOf(description: string): OmeSeries[] {
  if (!/<(\w{1,16}:)?OME[\s>]/.test(description)) return [];
  return description
    .split(/<(?:\w{1,16}:)?Pixels(?=\s)/)
    .slice(1)
    .map((rest) => {
      const attribute = (name: string): string | undefined => attributeOf(rest.split('>', 1)[0], name);
      const count = (name: string): number => positiveNumber(attribute(name)) || 1;
      const channels = Math.ceil(
        count('SizeC') / (positiveNumber(attributeOf(rest, 'SamplesPerPixel')) || 1),
      );
      const [slices, frames] = [count('SizeZ'), count('SizeT')];
      return { attribute, channels, slices, frames, pages: channels * slices * frames };
    });
}

/** How many pages of the first series show one field, along each axis. */
export function omeStack(description: string): StackAxes {
  const { channels = 1, slices = 1, frames = 1 } = seriesOf(description).at(0) ?? {};
  return { channels, slices, frames };
}

export function readOme({ description, page }: EmbeddedMetadata): Reading | undefined {
  let pagesSoFar = 0;
  const series = seriesOf(description).find(({ pages }) => (pagesSoFar += pages) > page);
  if (!series) return undefined;
  const [pixelWidthNm, pixelHeightNm] = ['X', 'Y'].map(
    (axis) =>
      positiveNumber(series.attribute(`PhysicalSize${axis}`)) *
      (nanometresIn(series.attribute(`PhysicalSize${axis}Unit`) ?? DEFAULT_UNIT) ?? NaN),
  );
  const [width, height] = ['SizeX', 'SizeY'].map((name) => positiveNumber(series.attribute(name)));
  return {
    source: 'OME metadata',
    pixelWidthNm,
    pixelHeightNm,
    recordedSize: width && height ? { width, height } : undefined,
  };
}
