/** Finds the reduced copies of a page that no tag marks. Sizes suggest them, and the pixels must bear it out. */
import { grouped } from '../../../collections.js';
import { GranuloError } from '../../../errors.js';
import type { Size } from '../../../raster/types.js';
import type { Raster } from '../raster.js';
import { type ListedPage, sizeOfDirectory } from './pages.js';

/** Pictures are compared as the means of at most this many cells a side, each of at least this many pixels. */
const [MOST_CELLS, LEAST_CELL] = [48, 4];
/** Copies give nearly 1 however they were resampled, and other fields nearly 0. */
const LEAST_CORRELATION = 0.9;

function isReduction(large: Size, small: Size): boolean {
  const factor = Math.round(large.width / small.width);
  return (
    factor >= 2 &&
    Math.abs(large.width / factor - small.width) < 1 &&
    Math.abs(large.height / factor - small.height) < 1
  );
}

/** The steps from each cell to the next in its row. Shading and info bars, which other fields share, drop out. */
function stepsOf({ width, height, channels, data }: Raster, cells: number): number[] {
  const [sums, counts] = [new Float64Array(cells * cells), new Float64Array(cells * cells)];
  for (let y = 0, i = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * cells) / height) * cells;
    for (let x = 0; x < width; x++, i += channels) {
      const cell = row + Math.floor(((x + 0.5) * cells) / width);
      sums[cell] += data[i];
      counts[cell]++;
    }
  }
  const means = Array.from(sums, (sum, cell) => sum / counts[cell]);
  return means.flatMap((mean, cell) => (cell % cells === 0 ? [] : mean - means[cell - 1]));
}

function showTheSame(large: Raster, small: Raster): boolean {
  const cells = Math.min(MOST_CELLS, Math.floor(Math.min(small.width, small.height) / LEAST_CELL));
  const [a, b] = [large, small].map((raster) => stepsOf(raster, cells));
  const dot = (u: number[], v: number[]): number => u.reduce((sum, value, i) => sum + value * v[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) >= LEAST_CORRELATION;
}

/** The nth page of each size is compared with the nth of the next larger size that it could be reduced from. */
export async function withoutLevels(
  pages: ListedPage[],
  rasterOf: (page: ListedPage) => Promise<Raster>,
): Promise<ListedPage[]> {
  const bySize = grouped(pages.map((page) => [JSON.stringify(sizeOfDirectory(page.directory)), page]));
  const groups = Array.from(bySize.values(), (members) => ({
    members,
    ...sizeOfDirectory(members[0].directory),
  }));
  groups.sort((a, b) => a.width - b.width);
  const levels = new Set<ListedPage>();
  for (const group of groups) {
    const larger = groups.find((other) => isReduction(other, group))?.members ?? [];
    for (const [n, page] of group.members.slice(0, larger.length).entries()) {
      try {
        if (showTheSame(await rasterOf(larger[n]), await rasterOf(page))) levels.add(page);
      } catch (error) {
        if (!(error instanceof GranuloError)) throw error; // else it stays a page, whose row gives the cause
      }
    }
  }
  return pages.filter((page) => !levels.has(page));
}
