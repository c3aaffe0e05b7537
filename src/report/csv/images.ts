import { CORE_FEATURES } from '../../features/core.js';
import { findFeature } from '../../features/registry.js';
import { SHAPE_CLASSES, WEIGHTINGS } from '../../grains/types.js';
import { type LengthUnit, lengthUnitOf, shareName, sizeName } from '../../qc/quantities.js';
import { countDropped, type ImageResult } from '../../result/image.js';
import type { Result } from '../../result/schema.js';
import { isEdit } from '../../review/edits/history.js';
import { type CsvCell, type CsvWriter, withUnit } from './write.js';

interface CsvColumn {
  name: string;
  /** `{length}` stands for nm or px. */
  unit?: string;
  value(image: ImageResult): CsvCell;
}

/** The fields of an image that fit in a cell as they are. */
type PlainField = keyof { [Key in keyof ImageResult as ImageResult[Key] extends CsvCell ? Key : never]: Key };

const Z_COLUMNS = [
  ['z1Vertical', 'px'],
  ['z1Horizontal', 'px'],
  ['z2Vertical', 'px²'],
  ['z2Horizontal', 'px²'],
];

const REVIEW_COLUMNS: CsvColumn[] = [
  { name: 'editCount', value: ({ review }) => review?.corrections.filter(isEdit).length ?? 0 },
  { name: 'checkedBy', value: ({ review }) => review?.checkedBy },
  { name: 'leftOut', value: ({ review }) => review?.leftOut },
];

function percent(share: number | null | undefined): CsvCell {
  return typeof share === 'number' ? Number((100 * share).toPrecision(12)) : null;
}

function columnsOf({ images, clustering, review }: Result): CsvColumn[] {
  const misplaced = new Map(
    clustering?.items.map((item, i) => [item, clustering.misplacedProbabilities?.[i]]),
  );
  const features = new Set(images.flatMap((image) => Object.keys(image.features)));
  const plain = (name: PlainField): CsvColumn => ({ name, value: (image) => image[name] });
  const feature = (name: string): CsvColumn => ({
    name,
    unit: findFeature(name)?.unit,
    value: (image) => image.features[name],
  });
  const isCore = (name: string): boolean => CORE_FEATURES.features.some((own) => own.name === name);
  const outliers = new Map(clustering?.outliers?.map(({ item, probability }) => [item, probability]));
  return [
    ...(['file', 'page', 'name', 'lot', 'status', 'cluster'] as const).map(plain),
    { name: 'misplacedProbability', value: (image) => misplaced.get(image.name) },
    ...(['grainCount', 'edgeGrainCount'] as const).map(plain),
    ...WEIGHTINGS.flatMap((weighting) =>
      (['d10', 'd50', 'd90', 'span'] as const).map((figure): CsvColumn => ({
        name: sizeName(figure, weighting),
        unit: figure === 'span' ? '' : '{length}',
        value: (image) => image.sizes?.[weighting][figure],
      })),
    ),
    ...SHAPE_CLASSES.map((shape): CsvColumn => ({
      name: shareName(shape),
      unit: '%',
      value: (image) => percent(image.shapeShares?.[shape]),
    })),
    { name: 'coverage', unit: '%', value: (image) => percent(image.coverage) },
    ...Z_COLUMNS.map(([name, unit], i): CsvColumn => ({ name, unit, value: (image) => image.z?.[i] })),
    ...[...features].filter((name) => !isCore(name)).map(feature),
    { name: 'width', unit: 'px', value: (image) => image.width },
    { name: 'height', unit: 'px', value: (image) => image.height },
    { name: 'fieldArea', unit: 'px²', value: (image) => image.fieldArea },
    { name: 'pixelSize', unit: 'nm', value: (image) => image.pixelSizeNm },
    ...(['pixelSizeSource', 'infoBarRows', 'message'] as const).map(plain),
    { name: 'warnings', value: (image) => image.warnings.join(' ') },
    plain('sha256'),
    plain('outlineConfidence'),
    { name: 'droppedCount', value: countDropped },
    { name: 'belowFloorCount', value: (image) => image.dropped?.setting },
    ...(['oversizeCount', 'unsizedCount', 'unclassedCount', 'sameFieldAs'] as const).map(plain),
    { name: 'region', value: (image) => image.region?.kind },
    plain('filteredCount'),
    ...[...features].filter(isCore).map(feature),
    { name: 'outlierProbability', value: (image) => outliers.get(image.name) },
    ...(review ? REVIEW_COLUMNS : []),
  ];
}

/** The length units of the measured images: one, or both when only some images are calibrated. */
export function lengthUnitsOf(images: readonly ImageResult[]): LengthUnit[] {
  const units = new Set(images.filter((image) => image.status === 'ok').map(lengthUnitOf));
  return units.size > 0 ? [...units].sort() : ['px'];
}

/** images.csv. Where nm and pixels both occur, each has its own columns, so that no sum can mix them. */
export function* imagesCsv(result: Result, csv: CsvWriter): Generator<string> {
  const units = lengthUnitsOf(result.images);
  const columns = columnsOf(result).flatMap((column): CsvColumn[] => {
    if (!column.unit?.includes('{length}')) return [column];
    return units.map((unit) => ({
      name: column.name,
      unit: column.unit?.replaceAll('{length}', unit),
      value: (image) => (lengthUnitOf(image) === unit ? column.value(image) : null),
    }));
  });
  yield csv.header(columns.map(({ name, unit }) => withUnit(name, unit ?? '')));
  for (const image of result.images) yield csv.row(columns.map((column) => column.value(image)));
}

/** The columns that name an image in the long tables. */
export const KEYS = ['file', 'page', 'name', 'lot'] as const;

export function keysOf(image: ImageResult, csv: CsvWriter): string {
  return csv.cells(KEYS.map((key) => image[key]));
}
