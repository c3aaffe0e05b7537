/** The images that a block of OME-XML describes, and where it says that their planes are. */
import type { Size } from '../../../raster/types.js';
import { asPrintSize, densityBehind } from '../density.js';
import { positiveNumber, sizeFrom } from '../fields.js';
import type { Reading, StackAxes } from '../types.js';
import { inUnknownUnit, isNoUnit, unitNm } from '../units.js';
import { childrenOf, elementAt, type XmlElement } from '../xml.js';

export const OME_SOURCE = 'OME metadata';
/** The schema's unit where a file names none. */
const DEFAULT_UNIT = 'µm';
const AXIS_OF_LETTER = { Z: 'slices', C: 'channels', T: 'frames' } as const;
type Letter = keyof typeof AXIS_OF_LETTER;

/** One `TiffData` element: planes that follow one another, both in the image and in one file. */
export interface PlaneRun {
  /** Undefined where the element leaves it to the default. */
  firstDirectory: number | undefined;
  firstPlane: number;
  count: number;
  /** Both are undefined for the file that holds the XML. */
  uuid: string | undefined;
  fileName: string | undefined;
}

export interface OmeImage {
  size: Size | undefined;
  /** From the one that changes fastest. An RGB plane holds three of the schema's channels. */
  axes: { name: keyof StackAxes; length: number }[];
  planeCount: number;
  runs: PlaneRun[];
  reading: Reading | undefined;
}

function wholeNumber(text: string | undefined): number | undefined {
  return /^\s*\d{1,9}\s*$/.test(text ?? '') ? Number(text) : undefined;
}

function readingOf({ attributes }: XmlElement, recordedSize: Size | undefined): Reading | undefined {
  const [across, down] = ['X', 'Y'].map((axis) => ({
    length: positiveNumber(attributes[`PhysicalSize${axis}`]),
    unit: attributes[`PhysicalSize${axis}Unit`] ?? DEFAULT_UNIT,
  }));
  if (!across.length || isNoUnit(across.unit)) return undefined;
  if (!unitNm(across.unit)) return inUnknownUnit(OME_SOURCE, across.unit);
  const [pixelWidthNm, pixelHeightNm] = [across, down].map(({ length, unit }) => length * unitNm(unit));
  const dotsPerInch = densityBehind(pixelWidthNm);
  if (dotsPerInch) return asPrintSize(OME_SOURCE, dotsPerInch);
  return { source: OME_SOURCE, instrument: 'microscope', pixelWidthNm, pixelHeightNm, recordedSize };
}

function imageOf(pixels: XmlElement): OmeImage {
  const count = (name: string): number => wholeNumber(pixels.attributes[name]) || 1;
  const samples = wholeNumber(elementAt(pixels, 'Channel')?.attributes.SamplesPerPixel) || 1;
  const letters = [...new Set(`${pixels.attributes.DimensionOrder ?? ''}ZCT`.match(/[ZCT]/g))] as Letter[];
  const axes = letters.map((letter) => ({
    name: AXIS_OF_LETTER[letter],
    length: Math.ceil(count(`Size${letter}`) / (letter === 'C' ? samples : 1)),
  }));
  const planeCount = axes.reduce((product, { length }) => product * length, 1);
  const runs = childrenOf(pixels, 'TiffData').map((element): PlaneRun => {
    const number = (name: string): number | undefined => wholeNumber(element.attributes[name]);
    const firstPlane = letters.reduceRight(
      (plane, letter, i) => plane * axes[i].length + (number(`First${letter}`) ?? 0),
      0,
    );
    const firstDirectory = number('IFD');
    const file = elementAt(element, 'UUID');
    // `NumPlanes` is the name before 2009.
    const stated = number('PlaneCount') ?? number('NumPlanes');
    return {
      firstDirectory,
      firstPlane,
      count: stated ?? (firstDirectory === undefined ? Math.max(1, planeCount - firstPlane) : 1),
      uuid: file?.text || undefined,
      fileName: file?.attributes.FileName,
    };
  });
  const size = sizeFrom(positiveNumber(pixels.attributes.SizeX), positiveNumber(pixels.attributes.SizeY));
  return { size, axes, planeCount, runs, reading: readingOf(pixels, size) };
}

export function omeImagesOf(root: XmlElement): OmeImage[] {
  return [root, ...childrenOf(root, 'Image')].flatMap((parent) => childrenOf(parent, 'Pixels')).map(imageOf);
}

/** How many different places some planes of an image take along each axis. */
export function axesSpanned({ axes }: OmeImage, planes: readonly number[]): Partial<StackAxes> {
  const spans: Partial<StackAxes> = {};
  let stride = 1;
  for (const { name, length } of axes) {
    spans[name] = new Set(planes.map((plane) => Math.floor(plane / stride) % length)).size;
    stride *= length;
  }
  return spans;
}
