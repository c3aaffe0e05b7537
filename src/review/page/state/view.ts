/** How the open image is looked at: the tool, the selection, the colours, and each grain's measures. */
import { computed, effect, signal } from '@preact/signals';
import type { GrainColumns } from '../../../grains/columns.js';
import { MEASURES } from '../../../grains/measures/registry.js';
import { formatNumber } from '../../../qc/verdict/wording.js';
import { keptIds, type LabelEditor } from '../../edits/editor.js';
import { isEdit } from '../../edits/history.js';
import type { Spot } from '../../edits/patch.js';
import type { ImageFacts } from '../../protocol/answers.js';
import type { ShownMeasure } from '../../protocol/requests.js';
import { keyOf, worksheet } from './corrections.js';
import { facts, imageName, lot } from './image.js';

export type ToolName = 'select' | 'delete' | 'merge' | 'split' | 'add' | 'region' | 'scale';
export type ColourMode = 'standing' | 'diameter' | 'shape' | 'aspect' | 'circularity' | 'confidence';

export const tool = signal<ToolName>('select');
export const selection = signal<readonly number[]>([]);
export const hovered = signal(0);
/** The line that is being drawn. */
export const line = signal<readonly Spot[]>([]);
/** The reason that goes with each deletion, and each region. */
export const reasons = { delete: signal('Not a grain'), region: signal('Not specimen') };
export const showsOutlines = signal(true);
export const colourMode = signal<ColourMode>('standing');
/** The values that are shown as black and as white. */
export const contrast = signal<readonly [number, number]>([0, 255]);
export const histogramMeasure = signal<ShownMeasure>('diameter');
/** A range of that measure. */
export const brush = signal<readonly [number, number] | null>(null);
export const sidePanel = signal<'Grains' | 'History' | 'Set up'>('Grains');

export const MEASURE_LABELS: Record<ShownMeasure, string> = {
  diameter: 'Diameter',
  area: 'Area',
  feretMax: 'Greatest Feret',
  feretMin: 'Least Feret',
  perimeter: 'Perimeter',
  aspect: 'Aspect ratio',
  circularity: 'Circularity',
  solidity: 'Solidity',
  orientation: 'Orientation',
  contact: 'Contact',
  confidence: 'Confidence',
};

interface GrainTable {
  editor: LabelEditor;
  columns: GrainColumns | null;
  /** The row of each grain by its number in the editor. One that the filter left out has null. */
  rows: Map<number, number | null>;
}

/** A grain that was just made is not in it until the server has measured it. */
export const grainTable = signal<GrainTable | null>(null);

/** The unit of the open image's lengths, and how many of it are in a pixel. */
export const lengthUnit = computed(() => {
  const pixelSizeNm = facts.value?.row.pixelSizeNm ?? null;
  const unit = lot.value?.figures?.unit;
  if (pixelSizeNm === null) return { symbol: 'px', perPixel: 1 };
  const { symbol, factor } = unit && unit.symbol !== 'px' ? unit : { symbol: 'nm', factor: 1 };
  return { symbol, perPixel: pixelSizeNm * factor };
});

export function unitOf(measure: ShownMeasure): { symbol: string; factor: number } {
  const { symbol, perPixel } = lengthUnit.value;
  const unit = measure === 'confidence' ? '' : MEASURES[measure].unit;
  if (unit === 'length') return { symbol, factor: perPixel };
  return unit === 'area' ? { symbol: `${symbol}²`, factor: perPixel ** 2 } : { symbol: unit, factor: 1 };
}

export function formatMeasure(value: number, measure: ShownMeasure): string {
  const { symbol } = unitOf(measure);
  return `${formatNumber(value)}${symbol.length > 1 ? ' ' : ''}${symbol}`;
}

export function followView(): void {
  effect(() => {
    const [held, known] = [worksheet.value, facts.value];
    if (!held || !known) return void (grainTable.value = null);
    const { editor, keys } = held;
    const table = grainTable.peek();
    if (
      known.applied.length === keys.length &&
      known.applied.every((revision, i) => keyAt(known, revision) === keys[i])
    ) {
      const ids = editor.ids();
      const rows: GrainTable['rows'] = new Map(ids.map((id) => [id, null]));
      keptIds(ids, known.filtered).forEach((id, row) => rows.set(id, row));
      grainTable.value = { editor, columns: known.grains, rows };
    } else if (table && table.editor !== editor) {
      // After an undo, the numbers of hand-made grains are given out afresh.
      const rows = new Map([...table.rows].filter(([id]) => id <= editor.foundCount));
      grainTable.value = { ...table, editor, rows };
    }
  });

  const editor = computed(() => worksheet.value?.editor);
  effect(() => {
    void [editor.value, imageName.value];
    selection.value = line.value = [];
    hovered.value = 0;
  });
  const brushed = computed(
    () => `${lot.value?.name}/${lot.value?.figures?.unit.symbol}/${histogramMeasure.value}`,
  );
  effect(() => void (brushed.value && (brush.value = null)));
}

function keyAt({ corrections }: ImageFacts, revision: number): string | undefined {
  const edit = corrections.filter(isEdit).find((one) => one.revision === revision);
  return edit && keyOf(edit);
}
