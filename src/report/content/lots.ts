import { LENGTH_MEAN_NAMES, MEAN_NAMES } from '../../grains/measures/registry.js';
import { SHAPE_CLASSES, WEIGHTINGS } from '../../grains/types.js';
import { QUANTITIES, type QuantityName, shareName, sizeName } from '../../qc/quantities.js';
import type { Check, Estimate, Lot } from '../../qc/schema.js';
import { countDistinct, countFlagged, flagsTolerated } from '../../qc/verdict/specification.js';
import {
  type DisplayUnit,
  formatInterval,
  formatLimits,
  labelOf,
  listed,
  withUnit,
} from '../../qc/verdict/wording.js';
import { counted, formatCount } from '../../words.js';
import { gauge } from '../chart/gauge.js';
import {
  capitalised,
  type Context,
  estimateCell,
  FEW_LOTS,
  footnote,
  markKeys,
  section,
  unitFor,
  verdictCell,
  weighsUnmeasured,
  worstFirst,
} from './blocks.js';
import type { Block, Cell, Column, Section, Table } from './types.js';

const DECISION_RULE =
  'Decision rule: a figure passes when its whole 95% interval lies within the limits and enough grains support it, fails when the whole interval lies outside them, and is inconclusive otherwise. A lot takes the worst verdict of its figures, and flagged images keep it from passing unless an allowance is stated.';
const DOUBT_RULE =
  'A pass must also hold with the objects that were dropped or could not be measured, and without any blank or odd image.';

/** Whether unmeasured objects widen any limited figure. Otherwise a withheld pass would sit beside a sound interval. */
function showsPossible(lots: readonly Lot[]): boolean {
  return lots.some(({ checks, quantities }) => checks.some(({ quantity }) => quantities[quantity]?.possible));
}

function possibleCell(estimate: Estimate | undefined, { min, max }: Check, unit: DisplayUnit): Cell {
  if (!estimate?.possible) return 'no change';
  const { range } = formatInterval({ value: estimate.value, ...estimate.possible }, unit, [min, max]);
  return estimate.possible.low === null ? range : withUnit(range, unit);
}

function checkRow(lot: Lot, check: Check, { display, lots }: Context): Cell[] {
  const estimate = lot.quantities[check.quantity];
  const unit = unitFor(display, check.quantity, lot.unit);
  const cell = estimateCell(estimate, unit, [check.min, check.max]);
  const limits = formatLimits(check, unit);
  return [
    ...(lots.length > 1 ? [lot.name] : []),
    labelOf(check.quantity, estimate),
    verdictCell(check.verdict),
    cell,
    ...(showsPossible(lots) ? [possibleCell(estimate, check, unit)] : []),
    limits,
    estimate
      ? {
          svg: gauge({
            title: `${cell.text} against ${limits}`,
            ...estimate,
            min: check.min,
            max: check.max,
          }),
        }
      : '',
  ];
}

/** Without it, a lot held back by its flagged images would show nothing but passes. */
function flagRows(lot: Lot, { result, lots }: Context): Cell[][] {
  if (lot.checks.length === 0 || countFlagged(lot) === 0) return [];
  const allowance = String(new Map(Object.entries(result.pipeline.qc ?? {})).get('maxFlaggedImages'));
  return [
    [
      ...(lots.length > 1 ? [lot.name] : []),
      'Flagged images',
      verdictCell(flagsTolerated(lot, allowance) ? 'pass' : 'inconclusive'),
      `${formatCount(countFlagged(lot))} of ${formatCount(countDistinct(lot))}`,
      ...(showsPossible(lots) ? [''] : []),
      `at most ${allowance}`,
      '',
    ],
  ];
}

export function specificationSection(context: Context): Section {
  const { lots } = context;
  const many = lots.length > FEW_LOTS;
  const rows = (many ? worstFirst(lots) : lots).flatMap((lot) => [
    ...lot.checks.map((check) => checkRow(lot, check, context)),
    ...flagRows(lot, context),
  ]);
  const columns: Column[] = [
    ...(lots.length > 1 ? [{ title: 'Lot' }] : []),
    { title: 'Quantity', kind: 'prose' },
    { title: 'Verdict' },
    { title: 'Result, 95% interval', kind: 'number' },
    ...(showsPossible(lots) ? [{ title: 'With unmeasured objects', kind: 'number' as const }] : []),
    { title: 'Limits', kind: 'number' },
    { title: 'Interval on allowed band', kind: 'gauge' },
  ];
  return section('specification', 'Specification', [
    {
      type: 'table',
      caption: 'Each figure against its limits',
      columns,
      rows,
      fullCopy: many ? 'lots.csv' : undefined,
    },
    rows.length > 0 &&
      footnote(DECISION_RULE, weighsUnmeasured(context.result) && DOUBT_RULE, ...markKeys(rows.flat())),
  ]);
}

function lotCell(lot: Lot, name: QuantityName, { display }: Context): Cell {
  return estimateCell(lot.quantities[name], unitFor(display, name, lot.unit));
}

function numberColumns(titles: readonly string[]): Column[] {
  return titles.map((title) => ({ title, kind: 'number' }));
}

function measuredLots({ lots }: Context, name: QuantityName): Lot[] {
  return lots.filter((lot) => lot.quantities[name]);
}

/** A row for each lot and weighting. */
export function sizeTable(context: Context): Table {
  const lots = measuredLots(context, 'd50');
  const many = lots.length > FEW_LOTS;
  const sizes = ['d10', 'd50', 'd90', 'span'] as const;
  return {
    type: 'table',
    caption: 'Area-equivalent diameter, with 95% intervals',
    fullCopy: many ? 'lots.csv' : undefined,
    columns: [{ title: 'Lot' }, { title: 'Weighted by' }, ...numberColumns(sizes.map(capitalised))],
    rows: lots.flatMap((lot) =>
      (many ? (['number'] as const) : WEIGHTINGS).map((weighting) => [
        lot.name,
        weighting,
        ...sizes.map((size) => lotCell(lot, sizeName(size, weighting), context)),
      ]),
    ),
  };
}

function quantityTable(
  context: Context,
  caption: string,
  names: readonly QuantityName[],
  titles: string[],
): Table {
  const lots = measuredLots(context, names[names.length - 1]);
  return {
    type: 'table',
    caption,
    fullCopy: lots.length > FEW_LOTS ? 'lots.csv' : undefined,
    columns: [{ title: 'Lot' }, ...numberColumns(titles)],
    rows: lots.map((lot) => [lot.name, ...names.map((name) => lotCell(lot, name, context))]),
  };
}

/** Empty for a stored result from before these were averaged. */
export function lengthTable(context: Context): Table {
  const titles = LENGTH_MEAN_NAMES.map((name) => QUANTITIES[name].label);
  return quantityTable(context, 'Feret diameters by number, with 95% intervals', LENGTH_MEAN_NAMES, titles);
}

export function shapeTables(context: Context): Table[] {
  const all = [
    ...MEAN_NAMES.filter((name) => !LENGTH_MEAN_NAMES.includes(name)),
    'density',
    'coverage',
  ] as const;
  const means = all.filter((name) => measuredLots(context, name).length > 0);
  return [
    quantityTable(
      context,
      'Shape classes by number, with 95% intervals',
      SHAPE_CLASSES.map(shareName),
      SHAPE_CLASSES.map(capitalised),
    ),
    quantityTable(
      context,
      'Shape and density, with 95% intervals',
      means,
      means.map((name) => QUANTITIES[name].label),
    ),
  ];
}

/** Says where the intervals of a table come from, and what its daggers mean. */
export function intervalNote({ lots }: Context, tables: readonly Table[]): Block {
  const cells = tables.flatMap((table) => table.rows.flat());
  const named = (resampled: Lot['resampled']): string[] =>
    lots.filter((lot) => lot.resampled === resampled).map((lot) => lot.name);
  const [byImage, byGrain] = [named('images'), named('grains')];
  const exception =
    byImage.length > 0
      ? `For ${byGrain.length > 3 ? counted(byGrain.length, 'lot') : listed(byGrain)} they`
      : 'Intervals';
  return footnote(
    cells.length > 0 && byImage.length > 0 && 'Intervals come from resampling whole images.',
    cells.length > 0 &&
      byGrain.length > 0 &&
      `${exception} come from resampling grains, because there are too few images.`,
    ...markKeys(cells),
  );
}
