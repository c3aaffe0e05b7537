/** The colour of each grain, and the key to them. */
import { computed } from '@preact/signals';
import { scaleLinear } from 'd3-scale';
import { SHAPE_CLASSES } from '../../../grains/types.js';
import { median } from '../../../numeric/quantiles.js';
import { DOUBTFUL_CONFIDENCE } from '../../../segmentation/types.js';
import type { MethodTrial } from '../../protocol/answers.js';
import { worksheet } from '../state/corrections.js';
import { trial } from '../state/image.js';
import {
  brush,
  colourMode,
  formatMeasure,
  grainTable,
  histogramMeasure,
  hovered,
  selection,
  unitOf,
} from '../state/view.js';

/** By a grain's number. */
export interface GrainInks {
  lines: Uint32Array;
  fills: Uint32Array;
  /** In the image's pixels. */
  typicalWidth: number;
}

type Hue = readonly [red: number, green: number, blue: number];

/** The first four are those of the report's overlays. */
const STANDINGS = {
  whole: [255, 96, 0],
  doubtful: [255, 235, 40],
  'cut by an edge': [86, 180, 233],
  'filtered out': [0, 200, 140],
  'by hand': [214, 140, 255],
} as const satisfies Record<string, Hue>;
const SHAPES: Hue[] = [
  STANDINGS.whole,
  STANDINGS.doubtful,
  STANDINGS['by hand'],
  [90, 220, 90],
  [200, 200, 200],
];
/** From dark and cool to light and warm, so that the order survives colour blindness. */
const RAMP: Hue[] = [
  [96, 60, 220],
  [200, 60, 170],
  [250, 130, 70],
  [245, 240, 50],
];
const [WHITE, BRUSHED]: Hue[] = [
  [255, 255, 255],
  [0, 255, 230],
];
const OPACITY = { tint: 60, fill: 130, faint: 170 };

/** A pixel of a canvas, on a little-endian machine. */
export function ink(red: number, green: number, blue: number, opacity = 0xff): number {
  return ((opacity << 24) | (blue << 16) | (green << 8) | red) >>> 0;
}

interface Colouring {
  /** For a whole grain, by its row. */
  hueOf(row: number): Hue | undefined;
  key: [label: string, hue: Hue][];
}

const ramp = scaleLinear<number[]>(
  RAMP.map((_, i) => i / (RAMP.length - 1)),
  RAMP.map((hue) => [...hue]),
).clamp(true);
const rampAt = (share: number): Hue => ramp(share).map(Math.round) as unknown as Hue;

export const colouring = computed((): Colouring | null => {
  const [columns, mode] = [grainTable.value?.columns, colourMode.value];
  if (!columns || mode === 'standing') return null;
  if (mode === 'shape')
    return {
      hueOf: (row) => SHAPES[columns.shape[row]],
      key: SHAPE_CLASSES.map((name, i) => [name, SHAPES[i]]),
    };
  const values = columns[mode]
    .filter((value, row) => columns.weight[row] > 0 && Number.isFinite(value))
    .sort();
  if (values.length === 0) return { hueOf: () => undefined, key: [] };
  const [low, high] = [0.02, 0.98].map((share) => values[Math.floor(share * values.length)]);
  const { factor } = unitOf(mode);
  return {
    hueOf: (row) =>
      Number.isFinite(columns[mode][row])
        ? rampAt((columns[mode][row] - low) / (high - low || 1))
        : undefined,
    key: [0, 1 / 3, 2 / 3, 1].map((share) => [
      formatMeasure((low + share * (high - low)) * factor, mode),
      rampAt(share),
    ]),
  };
});

/** Without the selection and the pointer, which change more often. */
const restingInks = computed((): (GrainInks & { used: Set<string> }) | null => {
  const [editor, table, range, coloured] = [
    worksheet.value?.editor,
    grainTable.value,
    brush.value,
    colouring.value,
  ];
  if (!editor) return null;
  const [lines, fills] = [0, 1].map(() => new Uint32Array(editor.labels.count + 1));
  const [columns, measure] = [table?.columns, histogramMeasure.value];
  const { factor } = unitOf(measure);
  const used = new Set<string>();
  for (const id of editor.ids()) {
    const row = table?.rows.get(id);
    const isWhole = typeof row === 'number' && columns?.onEdge[row] === 0;
    let standing: keyof typeof STANDINGS = id > editor.foundCount ? 'by hand' : 'whole';
    if (row === null) standing = 'filtered out';
    else if (row !== undefined && !isWhole) standing = 'cut by an edge';
    else if (isWhole && columns.confidence[row] < DOUBTFUL_CONFIDENCE) standing = 'doubtful';
    const hue = isWhole ? coloured?.hueOf(row) : undefined;
    if (!hue) used.add(standing);
    const value = isWhole ? columns[measure][row] * factor : NaN;
    const isBrushed = range !== null && value >= range[0] && value <= range[1];
    const shown: Hue = isBrushed ? BRUSHED : (hue ?? STANDINGS[standing]);
    const isTinted = standing === 'doubtful' || standing === 'by hand' || standing === 'filtered out';
    lines[id] = ink(...shown, range && !isBrushed ? OPACITY.faint : 0xff);
    if (isBrushed || !range)
      fills[id] = ink(...shown, isBrushed || hue ? OPACITY.fill : isTinted ? OPACITY.tint : 0);
  }
  const widths = editor.ids().map((id) => Math.min(editor.boxes[id].width, editor.boxes[id].height));
  return { lines, fills, used, typicalWidth: widths.length > 0 ? median(widths) : 0 };
});

export const grainInks = computed((): GrainInks | null => {
  if (!restingInks.value) return null;
  const [lines, fills] = [restingInks.value.lines.slice(), restingInks.value.fills.slice()];
  fills[hovered.value] = ink(...WHITE, OPACITY.tint);
  for (const id of selection.value) [lines[id], fills[id]] = [ink(...WHITE), ink(...WHITE, OPACITY.fill)];
  return { ...restingInks.value, lines, fills };
});

export const colourKey = computed((): Colouring['key'] => {
  const used = trial.value ? new Set(['whole', 'cut by an edge', 'filtered out']) : restingInks.value?.used;
  return [
    ...((!trial.value && colouring.value?.key) || []),
    ...Object.entries(STANDINGS).filter(([name]) => used?.has(name)),
  ];
});

export function trialInks({ labels, whole, filtered }: MethodTrial): GrainInks {
  const lines = new Uint32Array(labels.count + 1).fill(ink(...STANDINGS['cut by an edge']));
  const fills = new Uint32Array(labels.count + 1);
  for (const label of whole) lines[label] = ink(...STANDINGS.whole);
  for (const label of filtered)
    [lines[label], fills[label]] = [0xff, OPACITY.fill].map((opacity) =>
      ink(...STANDINGS['filtered out'], opacity),
    );
  return { lines, fills, typicalWidth: restingInks.value?.typicalWidth ?? 0 };
}
