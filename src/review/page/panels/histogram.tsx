/** The lot's histogram. Brushing it marks those grains in the image, and gathers them from the whole lot. */
import { computed, useSignal, useSignalEffect } from '@preact/signals';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatNumber } from '../../../qc/verdict/wording.js';
import type { LotHistogram } from '../../protocol/answers.js';
import type { ShownMeasure } from '../../protocol/requests.js';
import { ask } from '../state/client.js';
import { lot } from '../state/image.js';
import { brush, histogramMeasure, MEASURE_LABELS, unitOf } from '../state/view.js';
import { Gallery, settledLot } from './gallery.js';

const CHART = { width: 280, height: 70, axis: 16 };
const TICKS = [0.08, 0.5, 0.92];

const lotName = computed(() => lot.value?.name);

function Bars({ edges, counts, isLogarithmic }: LotHistogram): VNode {
  const ends = [edges[0], edges[edges.length - 1]];
  const x = (isLogarithmic ? scaleLog(ends, [0, CHART.width]) : scaleLinear(ends, [0, CHART.width])).clamp(
    true,
  );
  const y = scaleLinear([0, Math.max(...counts)], [0, CHART.height - 2]);
  const first = useRef<number | null>(null);
  const sweep = ({ clientX, currentTarget }: PointerEvent): void => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    const bin = Math.max(
      0,
      Math.min(counts.length - 1, Math.floor(((clientX - left) / width) * counts.length)),
    );
    first.current ??= bin;
    const range = [edges[Math.min(first.current, bin)], edges[Math.max(first.current, bin) + 1]] as const;
    if (String(range) !== String(brush.peek())) brush.value = range;
  };
  const range = brush.value;
  return (
    <svg
      class="histogram"
      viewBox={`0 0 ${CHART.width} ${CHART.height + CHART.axis}`}
      role="img"
      aria-label={`Histogram, from ${formatNumber(ends[0])} to ${formatNumber(ends[1])}`}
      onPointerDown={(event) => (event.currentTarget.setPointerCapture(event.pointerId), sweep(event))}
      onPointerMove={(event) => first.current !== null && sweep(event)}
      onLostPointerCapture={() => (first.current = null)}
    >
      {range && (
        <rect
          class="brush"
          x={x(range[0])}
          width={Math.max(0, x(range[1]) - x(range[0]))}
          height={CHART.height}
        />
      )}
      {counts.map((count, i) => {
        const height = count > 0 ? Math.max(2, y(count)) : 0;
        return (
          <rect
            key={i}
            x={x(edges[i])}
            width={CHART.width / counts.length - 1}
            y={CHART.height - height}
            height={height}
          />
        );
      })}
      {TICKS.map((share) => (
        <text key={share} x={share * CHART.width} y={CHART.height + 13} text-anchor="middle">
          {formatNumber(x.invert(share * CHART.width))}
        </text>
      ))}
    </svg>
  );
}

/** The brush, for the keyboard. */
function RangeFields({ edges }: LotHistogram): VNode {
  const range = brush.value;
  const set = (end: number, text: string): void => {
    const ends: [number, number] = [edges[0], edges[edges.length - 1]];
    const value = parseFloat(text.replace(',', '.'));
    brush.value = (range ?? ends).with(end, Number.isFinite(value) ? value : ends[end]) as [number, number];
  };
  return (
    <div class="range">
      {['From', 'to'].map((label, end) => (
        <label key={label}>
          {label}
          <input
            key={range?.[end]}
            inputMode="decimal"
            defaultValue={range ? formatNumber(range[end]) : ''}
            onChange={({ currentTarget }) => set(end, currentTarget.value)}
          />
        </label>
      ))}
      <span>{unitOf(histogramMeasure.value).symbol}</span>
      <button disabled={!range} onClick={() => (brush.value = null)}>
        Clear
      </button>
    </div>
  );
}

export function Histogram(): VNode {
  const shown = useSignal<LotHistogram | null>(null);
  useSignalEffect(() => {
    const [name, measure] = [lotName.value, histogramMeasure.value];
    if (name === undefined || settledLot.value === null) return undefined;
    let isWanted = true;
    void ask('histogram', { lot: name, measure }).then(
      (answer) => isWanted && (shown.value = answer),
      () => undefined,
    );
    return () => void (isWanted = false);
  });
  return (
    <section>
      <label>
        Whole grains of the lot by
        <select
          value={histogramMeasure.value}
          onChange={({ currentTarget }) => (histogramMeasure.value = currentTarget.value as ShownMeasure)}
        >
          {Object.entries(MEASURE_LABELS).map(([name, label]) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
      </label>
      {shown.value ? <Bars {...shown.value} /> : <p class="muted">There are none with this measure.</p>}
      {shown.value && <RangeFields {...shown.value} />}
      {shown.value && <Gallery />}
    </section>
  );
}
