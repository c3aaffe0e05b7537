import { SHAPE_CLASSES, type Weighting } from '../../grains/types.js';
import { shareName, type LengthUnit } from '../../qc/quantities.js';
import type { Distribution, Lot } from '../../qc/schema.js';
import type { DisplayUnit } from '../../qc/verdict/wording.js';
import { shareBars } from '../chart/bars.js';
import { styleOf, type Style } from '../chart/marks.js';
import { xyChart, type Series } from '../chart/xy.js';
import { capitalised, chartedLots, FEW_LOTS, figures, footnote, section, type Context } from './blocks.js';
import { intervalNote, lengthTable, shapeTables, sizeTable } from './lots.js';
import type { Figure, Section } from './types.js';

/** Bars stay legible in greater numbers than curves. */
const MOST_BARS = 20;
const PERCENT_AXIS = { min: 0, max: 100 };
const WHOLES: Record<Weighting, string> = { number: 'Grains', area: 'Area', volume: 'Volume' };

export interface Curve {
  name: string;
  style: Style;
  distribution: Distribution | null;
}

/** Lots' curves, each in the style that the lot has in every chart. */
export function curvesOf(lots: readonly Lot[], all: readonly Lot[]): Curve[] {
  return lots.map((lot, index) => ({
    ...lot,
    style: styleOf(all.length <= FEW_LOTS ? all.indexOf(lot) : index),
  }));
}

export function sizeFigure(
  curves: readonly Curve[],
  kind: 'cumulative' | 'density',
  weighting: Weighting,
  unit: DisplayUnit,
): Figure {
  const cumulative = kind === 'cumulative';
  const series = curves.flatMap(({ name, style, distribution }): Series[] => {
    if (!distribution) return [];
    const values = distribution[kind][weighting];
    const points = distribution.diameters.map((x, i) => ({
      x: x * unit.factor,
      y: (cumulative ? 100 : 1) * values[i],
    }));
    return [{ name, style, points, mark: 'line' }];
  });
  const title = `${cumulative ? 'Cumulative size' : 'Size density'}, by ${weighting}`;
  const y = cumulative
    ? { label: `${WHOLES[weighting]} below this size (%)`, ...PERCENT_AXIS }
    : { label: 'Share per decade of size', min: 0 };
  const x = { label: `Area-equivalent diameter (${unit.symbol})`, log: true };
  return { name: `size-${kind}-${weighting}`, title, caption: '', svg: xyChart({ title, x, y, series }) };
}

/** Figures for each unit in use, since nm and pixels never share an axis. */
function perUnit(units: readonly LengthUnit[], draw: (unit: LengthUnit) => Figure[]): Figure[] {
  const distinct = [...new Set(units)].sort();
  return distinct.flatMap((unit, index) =>
    draw(unit).map((figure) =>
      index === 0
        ? figure
        : { ...figure, name: `${figure.name}-${unit}`, title: `${figure.title} (uncalibrated)` },
    ),
  );
}

export function sizeSection(context: Context): Section {
  const { shown, note } = chartedLots(context.lots.filter((lot) => lot.distribution));
  // One grain, or grains all alike, have no distribution to draw.
  const drawn = shown.filter((lot) => lot.quantities.span?.value !== 0);
  const units = drawn.map((lot) => lot.unit);
  const charts = perUnit(units, (unit) => {
    const curves = curvesOf(
      drawn.filter((lot) => lot.unit === unit),
      context.lots,
    );
    return (['number', 'volume'] as const).flatMap((weighting) =>
      (['cumulative', 'density'] as const).map((kind) =>
        sizeFigure(curves, kind, weighting, context.display('length', unit)),
      ),
    );
  });
  const tables = [sizeTable(context), lengthTable(context)];
  return section('sizes', 'Sizes', [
    figures(charts),
    charts.length > 0 &&
      footnote(
        'By number, every grain counts alike. By volume, each counts as a sphere of its diameter, which is nearer to what sieving or laser diffraction gives.',
        note,
      ),
    ...tables,
    intervalNote(context, tables),
  ]);
}

export function shapeSection(context: Context): Section {
  const measured = context.lots.filter((lot) => lot.distribution);
  const { shown, note } = chartedLots(measured, MOST_BARS);
  const title = 'Shape classes';
  const bars = shown.map(({ name, quantities }) => ({
    name,
    shares: SHAPE_CLASSES.map((shape) => quantities[shareName(shape)]?.value ?? 0),
  }));
  const chart = { title, axisLabel: 'Grains, by number (%)', parts: SHAPE_CLASSES.map(capitalised), bars };
  const tables = shapeTables(context);
  return section('shapes', 'Shapes and density', [
    bars.length > 0 && figures([{ name: 'shape-shares', title, caption: note, svg: shareBars(chart) }]),
    ...tables,
    intervalNote(context, tables),
  ]);
}

/** The stored directions of each frame, and the titles of their charts. */
const IMAGE_FRAME = { vertical: 'Vertical lines', horizontal: 'Horizontal lines' };
const GRAIN_FRAME = {
  grainVertical: 'Lines along each grain’s axis',
  grainHorizontal: 'Lines across each grain’s axis',
};

export function spectraSection({ result, lots, display }: Context): Section {
  const byCluster = lots.length === 1 && new Set(result.clustering?.labels).size > 1;
  const { shown, note } = chartedLots(lots);
  const groups = byCluster
    ? Array.from({ length: FEW_LOTS }, (_, i) => ({
        key: String(i + 1),
        name: `Cluster ${i + 1}`,
        style: styleOf(i),
      }))
    : curvesOf(shown, lots).map(({ name, style }) => ({ key: name, name, style }));
  const spectra = result.spectra.filter(
    ({ group, name }) => group === (byCluster ? 'cluster' : 'lot') && groups.some(({ key }) => key === name),
  );
  const ownFrame = new Map(Object.entries(result.pipeline.measure ?? {})).get('frame') === 'grain';

  const units = spectra.map((spectrum) => spectrum.unit);
  const charts = perUnit(units, (unit) =>
    Object.entries(ownFrame ? GRAIN_FRAME : IMAGE_FRAME).map(([direction, title]) => {
      const { factor, symbol } = display('length', unit);
      const series = groups.flatMap(({ key, name, style }): Series[] => {
        const found = spectra.find(
          (one) => one.name === key && one.direction === direction && one.unit === unit,
        );
        const points = found?.lengths.map((length, i) => ({
          x: length * factor,
          y: 100 * found.cumulative[i],
        }));
        return points ? [{ name, style, points, mark: 'line' }] : [];
      });
      const x = { label: `Line length (${symbol})`, min: 0 };
      const y = { label: 'Grain area removed (%)', ...PERCENT_AXIS };
      return { name: `spectrum-${direction}`, title, caption: '', svg: xyChart({ title, x, y, series }) };
    }),
  );
  return section('spectra', 'Pattern spectra', [
    figures(charts),
    charts.length > 0 &&
      footnote(
        'Each curve is the share of grain area on chords up to a length, which an opening by a longer line removes, averaged over images. spectra.csv has every image and direction.',
        note,
      ),
  ]);
}
