import type { GrainColumns } from '../../grains/columns.js';
import { MEASURE_NAMES, type MeasureName, MEASURES } from '../../grains/measures/registry.js';
import { SHAPE_CLASSES } from '../../grains/types.js';
import { type LengthUnit, lengthUnitOf } from '../../qc/quantities.js';
import type { ImageResult } from '../../result/image.js';
import { KEYS, keysOf } from './images.js';
import { type CsvWriter, withUnit } from './write.js';

interface GrainColumn {
  heading: string;
  cell(grains: GrainColumns, row: number, image: ImageResult): string | number;
}

function plainColumn(name: keyof GrainColumns, unit: string, csv: CsvWriter): GrainColumn {
  return { heading: withUnit(name, unit), cell: (grains, row) => csv.rounded(grains[name][row]) };
}

/** A column for each measure. Lengths and areas have one for each unit, and an image fills only that of its own. */
function measureColumns(
  names: readonly MeasureName[],
  units: readonly LengthUnit[],
  csv: CsvWriter,
): GrainColumn[] {
  const isSized = (name: MeasureName): boolean => ['length', 'area'].includes(MEASURES[name].unit);
  const sized = (name: MeasureName, unit: LengthUnit): GrainColumn => {
    const isArea = MEASURES[name].unit === 'area';
    return {
      heading: withUnit(name, isArea ? `${unit}²` : unit),
      cell(grains, row, image) {
        const scale = image.pixelSizeNm ?? 1;
        return lengthUnitOf(image) === unit
          ? csv.rounded(grains[name][row] * scale * (isArea ? scale : 1))
          : '';
      },
    };
  };
  return [
    ...units.flatMap((unit) => names.filter(isSized).map((name) => sized(name, unit))),
    ...names.filter((name) => !isSized(name)).map((name) => plainColumn(name, MEASURES[name].unit, csv)),
  ];
}

/** grains.csv: a row a grain, those on the edge included. */
export function* grainsCsv(
  images: Iterable<[ImageResult, GrainColumns | undefined]>,
  units: readonly LengthUnit[],
  csv: CsvWriter,
): Generator<string> {
  // Measures after this one go last, so that no column moves for a program that reads by position.
  const leading = MEASURE_NAMES.indexOf('orientation') + 1;
  const columns: GrainColumn[] = [
    { heading: 'label', cell: ({ label }, row) => label[row] },
    ...measureColumns(MEASURE_NAMES.slice(0, leading), units, csv),
    { heading: 'shape', cell: ({ shape }, row) => SHAPE_CLASSES[shape[row]] },
    { heading: 'onEdge', cell: ({ onEdge }, row) => onEdge[row] },
    plainColumn('weight', '', csv),
    plainColumn('centroidX', 'px', csv),
    plainColumn('centroidY', 'px', csv),
    {
      heading: 'confidence',
      cell: ({ confidence }, row) =>
        Number.isNaN(confidence[row]) ? '' : csv.rounded(Math.round(1000 * confidence[row]) / 1000),
    },
    ...measureColumns(MEASURE_NAMES.slice(leading), units, csv),
  ];
  yield csv.header([...KEYS, ...columns.map(({ heading }) => heading)]);
  for (const [image, grains] of images) {
    if (!grains) continue;
    const keys = keysOf(image, csv);
    let rows = '';
    for (let row = 0; row < grains.label.length; row++) {
      rows += keys;
      for (const column of columns) rows += csv.separator + column.cell(grains, row, image);
      rows += '\r\n';
    }
    yield rows;
  }
}
