/** Which OME image each directory of a TIFF belongs to, by the `TiffData` elements of the OME-TIFF specification. */
import { LIMITS } from '../../../limits.js';
import type { Size } from '../../../raster/types.js';
import type { Reading, Sidecar, StackAxes } from '../types.js';
import { elementAt, parseXml, type XmlElement } from '../xml.js';
import { axesSpanned, OME_SOURCE, type OmeImage, omeImagesOf, type PlaneRun } from './images.js';
import { isCompanionName, isOmeTiffName } from './names.js';

export interface OmeFile {
  descriptions: readonly string[];
  directoryCount: number;
  fileName: string;
  sidecars: readonly Sidecar[];
}

/** What the OME-XML says of one directory. */
export interface OmePage {
  readings: Reading[];
  /** The pages of this file that show its field. */
  stack: Partial<StackAxes>;
  /** The directories that the file should have. */
  expectedCount: number;
}

/** A run of planes, placed in this file. */
interface Claim {
  image: OmeImage;
  firstDirectory: number;
  firstPlane: number;
  count: number;
}

const baseName = (path = ''): string => path.slice(path.search(/[^\\/]*$/)).toLowerCase();

/** The runs that lie in this file: by its UUID, else by its name. If it has neither, any of them may. */
function ownRuns(
  runs: PlaneRun[],
  uuid: string | undefined,
  fileName: string,
): { runs: Set<PlaneRun>; isSure: boolean } {
  const unnamed = runs.filter((run) => (run.uuid ?? run.fileName) === undefined);
  const byUuid = runs.filter((run) => uuid !== undefined && run.uuid === uuid);
  const byName = runs.filter(
    (run) => isOmeTiffName(fileName) && baseName(run.fileName) === baseName(fileName),
  );
  const own = [...unnamed, ...(byUuid.length > 0 ? byUuid : byName)];
  const isSure = own.length > 0 || new Set(runs.map((run) => run.uuid ?? run.fileName)).size <= 1;
  return { runs: new Set(own.length > 0 ? own : runs), isSure };
}

/** Where no element names a directory or a file, the images follow one another. */
function claimsInOrder(images: readonly OmeImage[]): Claim[] {
  let next = 0;
  return images.map((image) => {
    const count = image.runs.length === 1 ? image.runs[0].count : image.planeCount;
    next += count;
    return { image, firstDirectory: next - count, firstPlane: 0, count };
  });
}

function claimsOf(
  root: XmlElement,
  uuid: string | undefined,
  fileName: string,
): { claims: Claim[]; isSure: boolean } {
  const images = omeImagesOf(root);
  const all = images.flatMap(({ runs }) => runs);
  if (all.every((run) => (run.firstDirectory ?? run.uuid ?? run.fileName) === undefined))
    return { claims: claimsInOrder(images), isSure: true };
  const { runs, isSure } = ownRuns(all, uuid, fileName);
  const claims = images.flatMap((image) =>
    image.runs
      .filter((run) => runs.has(run))
      .map(({ firstDirectory = 0, firstPlane, count }) => ({ image, firstDirectory, firstPlane, count })),
  );
  return { claims, isSure };
}

/** The full XML of a file that holds only a pointer to it. */
function companionOf(pointer: XmlElement, sidecars: readonly Sidecar[]): XmlElement | undefined {
  const { MetadataFile: name, UUID: uuid } = pointer.attributes;
  return sidecars
    .filter((sidecar) => isCompanionName(sidecar.name) && sidecar.bytes.length <= LIMITS.sidecarBytes)
    .map((sidecar) => ({ ...sidecar, text: Buffer.from(sidecar.bytes).toString('utf8') }))
    .filter((sidecar) => (uuid ? sidecar.text.includes(uuid) : baseName(sidecar.name) === baseName(name)))
    .map(({ text }) => parseXml(text, 'OME'))
    .at(0);
}

function unused(cause: string): Reading[] {
  return [
    {
      source: OME_SOURCE,
      pixelWidthNm: NaN,
      warning: `The ${OME_SOURCE} ${cause}. Give the pixel size with --pixel-size.`,
    },
  ];
}

/** The one reading of all the images that a page may belong to. Those of its own size are the likelier. */
function readingsOf(images: readonly OmeImage[], { width, height }: Size): Reading[] {
  const alike = images.filter(({ size }) => size?.width === width && size.height === height);
  const readings = (alike.length > 0 ? alike : images).map(({ reading }) => reading);
  return new Set(readings.map((reading) => reading?.pixelWidthNm)).size > 1
    ? unused('describes images of different pixel sizes, and does not say which this one is')
    : readings.slice(0, 1).filter((reading) => reading !== undefined);
}

/** Undefined for a file with no OME-XML. Otherwise looks a directory up by its place in the file and its size. */
export function omePagesOf(file: OmeFile): ((position: number, size: Size) => OmePage) | undefined {
  const { descriptions, directoryCount, fileName, sidecars } = file;
  const own = descriptions.map((text) => parseXml(text, 'OME')).find(Boolean);
  if (!own) return undefined;
  const pointer = elementAt(own, 'BinaryOnly');
  const root = pointer ? companionOf(pointer, sidecars) : own;
  if (!root) {
    const name = pointer?.attributes.MetadataFile?.slice(0, 200) ?? 'another file';
    return () => ({
      readings: unused(`is kept in ${name}, which was not read`),
      stack: {},
      expectedCount: 0,
    });
  }
  const { claims, isSure } = claimsOf(root, own.attributes.UUID?.trim(), fileName);
  const end = claims.reduce((most, { firstDirectory, count }) => Math.max(most, firstDirectory + count), 0);
  // A page saved on its own keeps the XML of its whole stack, and may be any page of it.
  const isTakenOut = directoryCount === 1 && end > 1;
  const isCalibrated = claims.some(({ image }) => image.reading);
  return (position, size) => {
    const holds = ({ firstDirectory, count }: Claim): boolean =>
      position >= firstDirectory && position < firstDirectory + count;
    const images = [...new Set((isTakenOut ? claims : claims.filter(holds)).map(({ image }) => image))];
    const planes = new Map<number, number>();
    for (const { image, firstDirectory, firstPlane, count } of claims) {
      for (let i = 0; image === images[0] && i < count && firstDirectory + i < directoryCount; i++)
        planes.set(firstDirectory + i, firstPlane + i);
    }
    return {
      readings:
        images.length === 0 && isCalibrated
          ? unused('does not describe this page')
          : readingsOf(images, size),
      stack: images.length > 0 ? axesSpanned(images[0], [...planes.values()]) : {},
      expectedCount: isSure ? end : 0,
    };
  };
}
