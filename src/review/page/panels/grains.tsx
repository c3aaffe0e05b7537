/** How the picture is shown, and the measures of the selected grain. */
import type { VNode } from 'preact';
import { SHAPE_CLASSES } from '../../../grains/types.js';
import { counted } from '../../../words.js';
import type { ShownMeasure } from '../../protocol/requests.js';
import { type ColourMode, colourMode, contrast, formatMeasure, grainTable } from '../state/view.js';
import { MEASURE_LABELS, selection, unitOf } from '../state/view.js';
import { automaticContrast } from '../viewer/viewer.js';
import { Histogram } from './histogram.js';

const COLOUR_LABELS: Record<ColourMode, string> = {
  standing: 'How it counts',
  diameter: 'Size',
  shape: 'Shape class',
  aspect: 'Aspect ratio',
  circularity: 'Circularity',
  confidence: 'Confidence',
};
const SLIDER_STEPS = 500;

function Display(): VNode {
  // Not the picture's whole range, which one hot pixel could make too wide to slide in.
  const [black, white] = automaticContrast.value;
  const [low, high] = [black - (white - black) / 2, white + (white - black) / 2];
  const hasConfidence = grainTable.value?.columns?.confidence.some(Number.isFinite);
  return (
    <section class="display">
      <label>
        Colour by
        <select
          value={colourMode.value}
          onChange={({ currentTarget }) => (colourMode.value = currentTarget.value as ColourMode)}
        >
          {Object.entries(COLOUR_LABELS).map(([mode, label]) => (
            <option key={mode} value={mode} disabled={mode === 'confidence' && !hasConfidence}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <div class="contrast" role="group" aria-label="Contrast">
        {['Black', 'White'].map((label, end) => (
          <label key={label}>
            {label}
            <input
              type="range"
              min={low}
              max={high}
              step={(high - low) / SLIDER_STEPS}
              value={contrast.value[end]}
              onInput={({ currentTarget: { valueAsNumber } }) =>
                (contrast.value =
                  end === 0 ? [valueAsNumber, contrast.value[1]] : [contrast.value[0], valueAsNumber])
              }
            />
          </label>
        ))}
        <button
          title="Contrast changes only what you see"
          onClick={() => (contrast.value = automaticContrast.value)}
        >
          Auto
        </button>
      </div>
    </section>
  );
}

function measuresOf(id: number): VNode {
  const { columns, rows } = grainTable.value ?? {};
  const row = rows?.get(id);
  if (row === null) return <p class="muted">The filter leaves this grain out of every figure.</p>;
  if (row === undefined || !columns) return <p class="muted">Measuring…</p>;
  const names = (Object.keys(MEASURE_LABELS) as ShownMeasure[]).filter((name) =>
    Number.isFinite(columns[name][row]),
  );
  return (
    <>
      <h3>
        Grain {columns.label[row]}: {SHAPE_CLASSES[columns.shape[row]]}
        {columns.onEdge[row] !== 0 && ', cut by an edge and not sized'}
      </h3>
      <dl class="measures">
        {names.map((name) => (
          <div key={name}>
            <dt>{MEASURE_LABELS[name]}</dt>
            <dd>{formatMeasure(columns[name][row] * unitOf(name).factor, name)}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

function SelectedGrain(): VNode {
  const ids = selection.value;
  const several = `${counted(ids.length, 'grain')} selected. Press M to merge them, or D to delete them.`;
  return (
    <section class="selected" aria-label="Selected grain" aria-live="polite">
      {ids.length === 1 ? (
        measuresOf(ids[0])
      ) : (
        <p class="muted">{ids.length > 1 ? several : 'Click a grain for its measures.'}</p>
      )}
    </section>
  );
}

export function GrainsPanel(): VNode {
  return (
    <>
      <Display />
      <SelectedGrain />
      <Histogram />
    </>
  );
}
