/** Sets without outlines, whose truth is a count, or that they show one sample. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { countPassing, measureFile, percent, readRows } from './open.mjs';

export async function seeds(dataDir) {
  const folder = join(dataDir, 'seeds');
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.jpg'));
  const hasOne = async (file) => (await measureFile(join(folder, file))).values.grainCount === 1;
  return [await countPassing('seeds: images with exactly one grain', files, hasOne)];
}

export async function nanorods(dataDir) {
  const folder = join(dataDir, 'nanorods');
  const sizes = [];
  for (const { file, nm_per_px: pixelSize } of readRows(join(folder, 'truth.csv'))) {
    sizes.push((await measureFile(join(folder, file), { pixelSize: `${pixelSize}nm` })).values.d50);
  }
  const spread = Math.max(...sizes) / Math.min(...sizes) - 1;
  return [
    {
      figure: 'nanorods: largest D50 over smallest',
      value: `${percent(spread)} (${sizes.map((size) => size.toFixed(1)).join(', ')} nm)`,
      target: '≤ 10%',
      met: spread <= 0.1,
    },
  ];
}
