import { QUANTITIES, QUANTITY_NAMES, type LengthUnit, type QuantityKind } from '../../qc/quantities.js';
import type { Qc } from '../../qc/schema.js';
import type { CsvWriter } from './write.js';

const HEADER = [
  'lot',
  'verdict',
  'quantity',
  'unit',
  'value',
  'low',
  'high',
  'supported',
  'min',
  'max',
  'limitVerdict',
  'difference',
  'differenceLow',
  'differenceHigh',
  'imageCount',
  'grainCount',
  'resampled',
  'possibleLow',
  'possibleHigh',
  'size',
  'sizeOf',
];

function unitName(kind: QuantityKind, unit: LengthUnit): string {
  return { length: unit, number: '', share: '%', density: unit === 'nm' ? 'per µm²' : 'per Mpx' }[kind];
}

/** lots.csv: a row for each lot and quantity, with its unit, interval, limits and difference from the reference. */
export function* lotsCsv(qc: Qc, csv: CsvWriter): Generator<string> {
  const comparisons = new Map(qc.reference?.comparisons.map(({ lot, differences }) => [lot, differences]));
  yield csv.header(HEADER);
  for (const lot of qc.lots) {
    const basis = [lot.imageCount, lot.grainCount, lot.resampled];
    if (lot.usedImageCount === 0 && lot.checks.length === 0) {
      const blanks = HEADER.slice(2, HEADER.indexOf('imageCount')).map(() => null);
      yield csv.row([lot.name, lot.verdict, ...blanks, ...basis, null, null, null, null]);
    }
    for (const name of QUANTITY_NAMES) {
      const estimate = lot.quantities[name];
      const check = lot.checks.find(({ quantity }) => quantity === name);
      if (!estimate && !check) continue;
      const { kind } = QUANTITIES[name];
      const difference = comparisons.get(lot.name)?.[name];
      const possible = estimate?.possible ?? estimate;
      const inUnit = (...values: (number | null | undefined)[]): (number | null)[] =>
        values.map((value) =>
          typeof value === 'number' ? Number((value * (kind === 'share' ? 100 : 1)).toPrecision(10)) : null,
        );
      yield csv.row([
        lot.name,
        lot.verdict,
        name,
        unitName(kind, lot.unit),
        ...inUnit(estimate?.value, estimate?.low, estimate?.high),
        estimate && (estimate.supported ? 'yes' : 'no'),
        ...inUnit(check?.min, check?.max),
        check?.verdict,
        ...inUnit(difference?.value, difference?.low, difference?.high),
        ...basis,
        ...inUnit(possible?.low, possible?.high),
        estimate?.cut && `${estimate.cut.size} ${estimate.cut.unit}`,
        estimate?.cut?.of,
      ]);
    }
  }
}
