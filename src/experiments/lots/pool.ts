/** The task that measures the fields of one lot, as files are measured. */
import { SIZE_AND_SHAPE } from '../../features/general.js';
import { micrographOf } from '../../imaging/micrograph.js';
import type { Picture } from '../../imaging/types.js';
import { BATCH_COLUMNS } from '../../models/batches/model.js';
import { randomStream } from '../../numeric/random.js';
import { measureImage } from '../../pipeline/measure/image.js';
import { loadPipeline } from '../../pipeline/settings/load.js';
import type { Pipeline } from '../../pipeline/settings/schema.js';
import { drawField, drawMaterial } from './drawn.js';
import { FIELD_SIDE } from './photograph.js';
import { IMAGES_A_LOT, type PoolField, type PoolLot } from './sets.js';
import type { CutSource } from './sources.js';

/** Each drawn lot has so many ruined fields besides its sound ones. */
const RUINED_FIELDS = 2;

export interface PoolJob {
  seed: number;
  /** The number of a drawn lot, or the fields of a real one. */
  lots: (number | CutSource)[];
}

/** A field in which no grain is found is left out, as it is of any clustering. */
async function measureField(
  picture: Picture,
  pixelSizeNm: number,
  isRuined: boolean,
  stages: Pipeline,
): Promise<PoolField[]> {
  const { values } = await measureImage({ ...micrographOf(picture, stages.read), pixelSizeNm }, stages);
  if (values.status !== 'ok') return [];
  const valuesOf = (names: readonly string[]): number[] => names.map((name) => values.features[name] ?? NaN);
  const grainCount = (values.grainCount ?? 0) - (values.edgeGrainCount ?? 0);
  return [
    {
      row: valuesOf(BATCH_COLUMNS),
      general: valuesOf(SIZE_AND_SHAPE.map(({ name }) => name)),
      grainCount,
      isRuined,
    },
  ];
}

async function drawnLot(index: number, seed: number, stages: Pipeline): Promise<PoolLot> {
  const random = randomStream(seed, 'lots', 'drawn', index);
  const material = drawMaterial(index, random);
  const fields: PoolField[] = [];
  for (let field = 0; field < IMAGES_A_LOT.most + RUINED_FIELDS; field++) {
    const isRuined = field >= IMAGES_A_LOT.most;
    const { grey, pixelSize } = drawField(material, isRuined, random);
    const picture = { width: FIELD_SIDE, height: FIELD_SIDE, grey, colour: null };
    fields.push(...(await measureField(picture, pixelSize, isRuined, stages)));
  }
  return { family: 'drawn', shape: material.shape, outlined: null, fields };
}

async function realLot({ set, outlined, fields: cut }: CutSource, stages: Pipeline): Promise<PoolLot> {
  const fields: PoolField[] = [];
  for (const { picture, pixelSize } of cut)
    fields.push(...(await measureField(picture, pixelSize, false, stages)));
  const { numberMedian, areaMedian, aspect } = outlined;
  return { family: set, shape: null, outlined: [numberMedian, areaMedian, aspect].map(Math.log), fields };
}

export async function measurePoolLots({ seed, lots }: PoolJob): Promise<PoolLot[]> {
  const stages = await loadPipeline(undefined, {
    measure: { features: ['general', 'core'], diagonals: false },
  });
  const measured: PoolLot[] = [];
  for (const lot of lots)
    measured.push(await (typeof lot === 'number' ? drawnLot(lot, seed, stages) : realLot(lot, stages)));
  return measured;
}
