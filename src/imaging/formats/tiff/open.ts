/** A TIFF's pages, with what its tags say of each. */
import { SIS_TAG } from '../../calibration/makers/olympus.js';
import { type OmePage, omePagesOf } from '../../calibration/ome/pages.js';
import { tagReadings } from '../../calibration/readings.js';
import type { Sidecar } from '../../calibration/types.js';
import type { DecodedPage, ImageFile, Raster } from '../raster.js';
import { sameFieldWarnings } from '../same-field.js';
import { type Directory, readDirectories, TAG } from './directory.js';
import { readLayout } from './layout.js';
import { densityOf, descriptionsOf, metadataOf } from './metadata.js';
import { type ListedPage, listPages, sizeOfDirectory } from './pages.js';
import { withoutLevels } from './pyramid.js';
import { greyChannelCount, readTiffRaster } from './raster.js';

const DISPLAY_COPY =
  'This file holds one field twice, as a copy for display and as the raw picture, so its grains may be counted in each. Save the raw page on its own.';

function isSameSize(a: Directory, b: Directory): boolean {
  return [TAG.width, TAG.height].every((tag) => a.number(tag, 0) === b.number(tag, 0));
}

/** Olympus puts a copy for display before the raw picture, and the calibration only on the second. */
function rawPageOfPair(pages: readonly ListedPage[]): Directory | undefined {
  if (pages.length !== 2) return undefined;
  const [copy, raw] = pages.map(({ directory }) => directory);
  return isSameSize(copy, raw) && raw.optional(SIS_TAG) && !copy.optional(SIS_TAG) ? raw : undefined;
}

/** A single page with the description of a stack was taken out of it on purpose. */
function missingPageWarnings(found: number, expected: number): string[] {
  if (found <= 1 || found >= expected) return [];
  return [
    `The file describes ${expected} pages, but holds ${found}. If it was not shortened on purpose, copy it again from its source.`,
  ];
}

export async function openTiff(
  file: Buffer,
  sidecars: readonly Sidecar[],
  fileName: string,
): Promise<ImageFile> {
  const directories = readDirectories(file);
  const [first] = directories;
  const rasterOf = async (page: ListedPage): Promise<Raster> =>
    readTiffRaster(file, page, readLayout(file, page.directory, page.shift));
  const pages = await withoutLevels(listPages(file, directories), rasterOf);
  const directoryCount = directories.length;
  const descriptions = descriptionsOf(first);
  const omePageAt = omePagesOf({ descriptions, directoryCount, fileName, sidecars });
  /** Files that were joined end to end each keep their own XML. */
  const omeOf = ({ directory, position }: ListedPage): OmePage | undefined => {
    const own = descriptionsOf(directory).filter((text) => !descriptions.includes(text));
    const ownPageAt = omePagesOf({ descriptions: own, directoryCount: 1, fileName, sidecars });
    return ownPageAt
      ? ownPageAt(0, sizeOfDirectory(directory))
      : omePageAt?.(position, sizeOfDirectory(directory));
  };
  const rawPage = rawPageOfPair(pages);

  const decode = async (index: number): Promise<DecodedPage> => {
    const { directory, stack } = pages[index];
    const raster = await rasterOf(pages[index]);
    // Writers often describe a stack once, on its first page.
    const speakers = isSameSize(directory, pages[0].directory) ? [rawPage ?? pages[0].directory, first] : [];
    const metadata = metadataOf(file, [directory, ...speakers]);
    const ome = omeOf(pages[index]);
    const stacks = pages.length > 1 ? [ome?.stack ?? stack?.axes ?? {}] : [];
    const declaredCount = stack && !stack.isTruncated ? stack.start + stack.count : 0;
    return {
      raster,
      density: densityOf(directory, metadata),
      readings: (size) => [...(ome?.readings ?? []), ...tagReadings(metadata, size)],
      warnings: [
        ...sameFieldWarnings([...stacks, { channels: greyChannelCount(directory) }]),
        ...(rawPage ? [DISPLAY_COPY] : []),
        ...missingPageWarnings(directoryCount, ome?.expectedCount ?? declaredCount),
      ],
    };
  };
  return { pageCount: pages.length, decode };
}
