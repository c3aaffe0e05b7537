/** A probe microscope scans each row at a height of its own. Such bands would bend the outlines, and are taken out. */
import type { Micrograph } from '../../imaging/types.js';
import { median } from '../../numeric/quantiles.js';
import { mean } from '../../numeric/statistics.js';
import { bottomOf } from '../../raster/boxes.js';

/** The test reads this many rows. A step is read at this many places, each the mean of a few columns to quiet the noise. */
const SAMPLED = { rows: 40, places: 300, columns: 6 };
/** In a banded picture, the step between most rows jumps by this many times its scatter along the row. */
const LEAST_JUMP = 5;
/** A difference this many scatters from the median lies on a grain's edge. */
const EDGE_SCATTERS = 3;

/** The typical difference between a row and the one above it, and the median deviation from that. */
function stepAt({ grey, width, field }: Micrograph, y: number): { step: number; scatter: number } {
  const count = Math.min(SAMPLED.places, field.width);
  const rises = Array.from({ length: count }, (_, n) => {
    const at = y * width + field.x + Math.floor((n * (field.width - SAMPLED.columns)) / count);
    let total = 0;
    for (let i = at; i < at + SAMPLED.columns; i++) total += grey[i] - grey[i - width];
    return total / SAMPLED.columns;
  });
  const middle = median(rises);
  const scatter = median(rises.map((rise) => Math.abs(rise - middle)));
  return { step: mean(rises.filter((rise) => Math.abs(rise - middle) <= EDGE_SCATTERS * scatter)), scatter };
}

function isBanded(micrograph: Micrograph): boolean {
  const { field, colour } = micrograph;
  if (colour || Math.min(field.width, field.height) < SAMPLED.rows) return false;
  const ratios = Array.from({ length: SAMPLED.rows }, (_, n) => {
    const y = field.y + 2 + Math.floor((n * (field.height - 2)) / SAMPLED.rows);
    const { step, scatter } = stepAt(micrograph, y);
    // Without noise, the rounding of a smooth slope would pass for bands.
    return scatter > 0 ? Math.abs(step - stepAt(micrograph, y - 1).step) / scatter : 0;
  });
  return median(ratios) > LEAST_JUMP;
}

/** The picture with each row moved by its step from the last, if it is banded. */
export function withLevelRows(micrograph: Micrograph): Micrograph {
  if (!isBanded(micrograph)) return micrograph;
  const { width, field } = micrograph;
  const grey = Float32Array.from(micrograph.grey);
  for (let y = field.y + 1, offset = 0; y < bottomOf(field); y++) {
    offset += stepAt(micrograph, y).step;
    for (let i = y * width; i < (y + 1) * width; i++) grey[i] -= offset;
  }
  return { ...micrograph, grey };
}
