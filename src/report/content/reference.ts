import { inChunks } from '../../collections.js';
import { QUANTITIES, QUANTITY_NAMES } from '../../qc/quantities.js';
import { MIN_BASELINE_LOTS } from '../../qc/reference/control.js';
import { PROFILE_LABELS } from '../../qc/reference/profile.js';
import type { Comparison, ControlChart, Reference } from '../../qc/schema.js';
import { formatNumber, labelOf, labelWithUnit, listed } from '../../qc/verdict/wording.js';
import { counted } from '../../words.js';
import { CHART_WIDTH, fitted, INK } from '../chart/canvas.js';
import { styleOf } from '../chart/marks.js';
import { type Series, xyChart } from '../chart/xy.js';
import {
  chartedLots,
  type Context,
  estimateCell,
  FEW_LOTS,
  figures,
  firstFew,
  footnote,
  NOT_MEASURED,
  paragraph,
  section,
  unitFor,
} from './blocks.js';
import { curvesOf, sizeFigure } from './distributions.js';
import type { Block, Cell, Figure, Section, Table } from './types.js';

/** Each takes two columns beside the reference's. */
const LOTS_PER_TABLE = 2;
const MOST_SENTENCES = 12;

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function comparisonSentence({ lot, differences, outliers }: Comparison): string {
  const labels = QUANTITY_NAMES.filter((name) => differences[name]?.differs).map(
    (name) => QUANTITIES[name].label,
  );
  const found =
    labels.length > 0
      ? `${lot} differs from it in ${listed(labels, 4)}.`
      : `${lot} shows no clear difference from it.`;
  if (!outliers) return found;
  const names = outliers.images.filter((image) => image.outlying).map(({ image }) => image);
  const share = `${names.length} of ${counted(outliers.images.length, 'image')}`;
  const chance = Number(outliers.expectedFalseAlarms.toPrecision(2));
  return `${found} Outlying: ${names.length > 0 ? `${share} (${listed(names, 3)}), where chance would give ${chance}` : 'no image'}.`;
}

function differenceTable(
  comparisons: readonly Comparison[],
  reference: Reference,
  { lots, display }: Context,
): Table {
  const rows = QUANTITY_NAMES.filter((name) => reference.lot.quantities[name]).map((name): Cell[] => {
    const unit = unitFor(display, name, reference.lot.unit);
    const cells = comparisons.flatMap(({ lot, differences }): Cell[] => {
      const [own, difference] = [lots.find((one) => one.name === lot)?.quantities[name], differences[name]];
      if (!difference) return [NOT_MEASURED, NOT_MEASURED];
      const { text, note } = estimateCell(difference, unit);
      const signed = /^0[.0]*(?![.\d])|^−/.test(text) ? text : `+${text}`;
      return [
        estimateCell(own, unit).text,
        { text: `${signed} (${note})${difference.differs ? ' *' : ''}`, strong: difference.differs },
      ];
    });
    return [
      labelOf(name, reference.lot.quantities[name]),
      estimateCell(reference.lot.quantities[name], unit).text,
      ...cells,
    ];
  });
  const titles = ['Reference', ...comparisons.flatMap(({ lot }) => [lot, 'Difference (95% interval)'])];
  return {
    type: 'table',
    caption: `Differences from the reference: ${listed(comparisons.map(({ lot }) => lot))}`,
    columns: [
      { title: 'Quantity', kind: 'prose' },
      ...titles.map((title) => ({ title, kind: 'number' as const })),
    ],
    rows,
  };
}

function outlierFigures(comparisons: readonly Comparison[], { lots }: Context): Figure[] {
  const test = comparisons.find(({ outliers }) => outliers)?.outliers;
  if (!test) return [];
  let position = 0;
  const series = comparisons.map(({ lot, outliers }, index): Series => ({
    name: lot,
    mark: 'points',
    style: styleOf(lots.length <= FEW_LOTS ? lots.findIndex(({ name }) => name === lot) : index),
    points: outliers?.images.map(({ tSquared }) => ({ x: ++position, y: tSquared })) ?? [],
  }));
  const title = 'Outlying images';
  const measures = listed(test.measures.map((measure) => PROFILE_LABELS[measure]));
  const ticks =
    position < 8
      ? Array.from({ length: position }, (_, i) => ({ value: i + 1, label: String(i + 1) }))
      : undefined;
  const rules = [{ y: test.limit, label: 'Limit', dashed: true }];
  return [
    {
      name: 'reference-outliers',
      title,
      caption: `Hotelling’s T² on ${measures}, against ${counted(test.referenceImageCount, 'reference image')}. An image like theirs exceeds the limit of ${formatNumber(test.limit)} about ${percent(test.falseAlarmRate)} of the time.`,
      svg: xyChart({
        title,
        x: { label: 'Image, in order', ticks },
        y: { label: 'T²', log: true },
        series,
        rules,
      }),
    },
  ];
}

function comparisonBlocks(reference: Reference, context: Context): (Block | false)[] {
  const compared = new Map(reference.comparisons.map((comparison) => [comparison.lot, comparison]));
  const { shown, note } = chartedLots(context.lots.filter((lot) => compared.has(lot.name)));
  const comparisons = shown.flatMap((lot) => compared.get(lot.name) ?? []);
  const curves = [
    {
      name: `Reference (${reference.lot.name})`,
      style: { colour: INK, dash: '14 3', symbol: 0 },
      distribution: reference.lot.distribution,
    },
    ...curvesOf(shown, context.lots),
  ];
  const overlay = sizeFigure(curves, 'cumulative', 'number', context.display('length', reference.lot.unit));
  const outliers = outlierFigures(comparisons, context);
  return [
    {
      type: 'list',
      items: firstFew(reference.comparisons.map(comparisonSentence), MOST_SENTENCES, 'lots.csv'),
    },
    figures([...(reference.lot.distribution ? [{ ...overlay, name: 'reference-sizes' }] : []), ...outliers]),
    outliers.length === 0 &&
      footnote('Outlying images cannot be sought: that takes at least 3 reference images that vary.'),
    ...inChunks(comparisons, LOTS_PER_TABLE).map((chunk) => differenceTable(chunk, reference, context)),
    footnote(
      '* The interval excludes zero, and enough grains support both figures († marks those with too few). Between two lots of the same material, about one figure in twenty does so by chance. Shares differ in percentage points.',
      note,
    ),
  ];
}

export function referenceSection(context: Context): Section {
  const reference = context.result.qc?.reference;
  if (!reference) return section('reference', '', []);
  const { lot, source, resultId, warnings, comparisons } = reference;
  const origin = source === null ? 'this run' : `the stored report ${resultId}`;
  return section('reference', 'Against the reference', [
    paragraph(`The reference is ${lot.name}: ${counted(lot.usedImageCount, 'image')} from ${origin}.`),
    { type: 'notice', title: 'About this comparison', items: warnings },
    ...(comparisons.length > 0
      ? comparisonBlocks(reference, context)
      : [paragraph('There is no other lot to compare with it.')]),
  ]);
}

function controlFigure(chart: ControlChart, { display }: Context): Figure {
  const unit = unitFor(display, chart.quantity, chart.unit);
  const scaled = (value: number | null): number | null => (value === null ? null : value * unit.factor);
  const points = chart.points.map((point, i) => ({
    ...point,
    x: i + 1,
    y: point.value * unit.factor,
    low: scaled(point.low),
    high: scaled(point.high),
  }));
  const groups: Series[] = [
    {
      name: 'Stored',
      mark: 'points',
      style: styleOf(0),
      points: points.filter((one) => one.source !== null && !one.outside),
    },
    {
      name: 'This run',
      mark: 'points',
      style: styleOf(2),
      points: points.filter((one) => one.source === null && !one.outside),
    },
    {
      name: 'Outside limits',
      mark: 'points',
      style: styleOf(1),
      points: points.filter((one) => one.outside),
    },
  ];
  const path: Series = {
    mark: 'line',
    style: { colour: '#c4cad3', symbol: 0 },
    points: points.map(({ x, y }) => ({ x, y })),
  };
  const levels = { Upper: chart.upper, Mean: chart.centre, Lower: chart.lower };
  const rules = Object.entries(levels).flatMap(([label, level]) =>
    level === null ? [] : [{ y: level * unit.factor, label, dashed: label !== 'Mean' }],
  );
  const nameWidth = Math.max(64, (CHART_WIDTH - 120) / points.length);
  const ticks = points.map(({ x, lot }) => ({ value: x, label: fitted(lot, nameWidth) }));
  const title = labelOf(chart.quantity, chart);
  const outside = points
    .filter((point) => point.outside)
    .map(({ lot, source }) => (source === null ? lot : `${lot} (stored)`));
  return {
    name: `control-${chart.quantity}`,
    title,
    caption: outside.length > 0 ? `Outside the limits: ${listed(outside)}.` : '',
    svg: xyChart({
      title,
      x: { label: 'Lot', min: 0.5, max: points.length + 0.5, ticks },
      y: { label: labelWithUnit(chart.quantity, unit) },
      series: [path, ...groups.filter((group) => group.points.length > 0)],
      rules,
    }),
  };
}

export function controlSection(context: Context): Section {
  const charts = context.result.qc?.controlCharts ?? [];
  if (charts.length === 0) return section('control', '', []);
  const baseline = charts[0].points.filter((point) => point.baseline).length;
  const limits =
    baseline < MIN_BASELINE_LOTS
      ? `Control limits need at least ${MIN_BASELINE_LOTS} stored lots that did not fail.`
      : `The control limits are prediction limits from the ${baseline} stored lots that did not fail. They show how the process varies, and play no part in the verdict.`;
  return section('control', 'Control charts', [
    figures(charts.map((chart) => controlFigure(chart, context))),
    footnote(
      'Stored lots stand in the order given, then those of this run, each with its 95% interval.',
      limits,
    ),
  ]);
}
