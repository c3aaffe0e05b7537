/** Real lots: each well-filled image that people have outlined is cut into fields, at several magnifications. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { GranuloError } from '../../errors.js';
import { measureGrains } from '../../grains/measure.js';
import { openImage } from '../../imaging/read.js';
import { readSettingsSchema } from '../../imaging/settings.js';
import { loadSharp } from '../../imaging/sharp.js';
import type { Micrograph, Picture } from '../../imaging/types.js';
import { reducedView } from '../../imaging/view.js';
import { weightedPercentiles } from '../../numeric/quantiles.js';
import { type Random, randomStream } from '../../numeric/random.js';
import { packagePath } from '../../package.js';
import type { LabelImage } from '../../raster/types.js';
import { readTable } from '../../tables/read.js';
import { logUniform } from './drawn.js';

/** A source is cut into as many of these columns and rows as leave enough outlined grains to a field. */
const GRIDS = [
  [4, 3],
  [3, 3],
  [3, 2],
  [2, 2],
  [3, 1],
];
const LEAST_GRAINS_A_FIELD = 15;
/** A resampled field shows the median grain at so many pixels or more, and has a side within these. */
const LEAST = { diameter: 7, side: 96 };
const MOST = { enlargement: 2.5, side: 512 };

export interface Source {
  set: string;
  /** The same wherever the folder is. */
  name: string;
  image: string;
  truth: string;
}

/** What people's outlines say of a source. Sizes are in its pixels. */
export interface SourceOutlines {
  grainCount: number;
  numberMedian: number;
  areaMedian: number;
  aspect: number;
}

export interface CutSource {
  set: string;
  outlined: SourceOutlines;
  fields: { picture: Picture; pixelSize: number }[];
}

/** The images of a folder of sets that the shipped network was not trained on. */
export function findSources(folder: string): Source[] {
  const split = packagePath('training/split.csv');
  const { rows } = readTable(readFileSync(split), split);
  const trained = new Set(
    rows.flatMap(({ cells }) => (cells[2] === 'train' ? join(cells[0], cells[1]) : [])),
  );
  const sets = (existsSync(folder) ? readdirSync(folder).sort() : []).filter((set) =>
    ['images', 'truth'].every((part) => existsSync(join(folder, set, part))),
  );
  if (sets.length === 0) {
    throw new GranuloError(
      `${folder} holds no set of outlined images. Give --images a folder whose subfolders each hold images/ and truth/.`,
    );
  }
  return sets.flatMap((set) =>
    readdirSync(join(folder, set, 'images'))
      .sort()
      .filter((file) => !trained.has(join(set, file)))
      .map((file) => ({
        set,
        name: `${set}/${file}`,
        image: join(folder, set, 'images', file),
        truth: join(folder, set, 'truth', `${parse(file).name}.png`),
      }))
      .filter(({ truth }) => existsSync(truth)),
  );
}

async function readPicture(path: string): Promise<Micrograph> {
  const file = await openImage({ bytes: readFileSync(path), fileName: path });
  return file.readPage(0, readSettingsSchema.parse({ infoBar: 0, annotations: false }));
}

function labelsOf({ width, height, grey }: Picture): LabelImage {
  const numbers = new Map<number, number>([[0, 0]]);
  const data = Uint16Array.from(grey, (value) => {
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return numbers.get(value) ?? 0;
  });
  return { width, height, data, count: numbers.size - 1 };
}

/** Null for a source with too few grains to cut up. */
async function readOutlined({ truth }: Source): Promise<SourceOutlines | null> {
  const picture = await readPicture(truth);
  const labels = labelsOf(picture);
  if (labels.count < 3 * LEAST_GRAINS_A_FIELD) return null;
  const { grains } = measureGrains(labels, picture);
  const medianOf = (measure: 'diameter' | 'aspect', power: number): number =>
    weightedPercentiles(
      grains.map((grain) => grain[measure]),
      grains.map(({ weight, diameter }) => weight * diameter ** power),
      [0.5],
    )[0];
  return {
    grainCount: grains.length,
    numberMedian: medianOf('diameter', 0),
    areaMedian: medianOf('diameter', 2),
    aspect: medianOf('aspect', 0),
  };
}

/** Fields that do not overlap. The pixel size is in pixels of the source. */
async function cutFields(
  { image }: Source,
  { grainCount, numberMedian }: SourceOutlines,
  random: Random,
): Promise<CutSource['fields']> {
  const sharp = await loadSharp();
  const source = await readPicture(image);
  const { data, ...whole } = reducedView({ ...source, colour: null }, source);
  const [columns, rows] = GRIDS.find(([a, b]) => a * b * LEAST_GRAINS_A_FIELD <= grainCount) ?? [3, 1];
  const [width, height] = [Math.floor(whole.width / columns), Math.floor(whole.height / rows)];
  const highest = Math.min(MOST.enlargement, MOST.side / Math.max(width, height));
  const lowest = Math.max(LEAST.diameter / numberMedian, LEAST.side / Math.min(width, height));
  const fields = [];
  for (let index = 0; index < columns * rows; index++) {
    const scale = logUniform(random, Math.min(lowest, highest), highest);
    const size = { width: Math.round(scale * width), height: Math.round(scale * height) };
    const grey = await sharp(data, { raw: { width: whole.width, height: whole.height, channels: 1 } })
      .extract({ left: (index % columns) * width, top: Math.floor(index / columns) * height, width, height })
      .resize({ ...size, fit: 'fill' })
      .toColourspace('b-w')
      .raw()
      .toBuffer();
    fields.push({
      picture: { ...size, grey: new Uint8Array(grey), colour: null },
      pixelSize: width / size.width,
    });
  }
  return fields;
}

/** The sources that are well filled, cut up. */
export async function cutSources(sources: readonly Source[], seed: number): Promise<CutSource[]> {
  const cut: CutSource[] = [];
  for (const source of sources) {
    const outlined = await readOutlined(source);
    if (!outlined) continue;
    const fields = await cutFields(source, outlined, randomStream(seed, 'lots', source.name));
    cut.push({ set: source.set, outlined, fields });
  }
  return cut;
}
