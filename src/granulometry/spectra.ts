import type { Mask } from '../raster/types.js';
import { countRuns } from './run-lengths.js';
import type { AxisSpectra, Spectrum } from './types.js';

/** Opening by t pixels keeps the runs of t or more, so the runs of length L hold all the area lost at L. */
function spectrumOfRuns(counts: Uint32Array, step: number): Spectrum {
  let longest = counts.length - 1;
  while (longest > 0 && counts[longest] === 0) longest--;
  const area: number[] = [];
  for (let length = 1; length <= longest; length++) area.push(length * counts[length]);
  return { step, area };
}

/** The pattern spectra of a mask under openings by vertical and by horizontal lines, up to its longest run. */
export function patternSpectra(mask: Mask): AxisSpectra {
  const [vertical, horizontal] = countRuns(mask, ['vertical', 'horizontal']);
  return { vertical: spectrumOfRuns(vertical, 1), horizontal: spectrumOfRuns(horizontal, 1) };
}

/** The pattern spectra along 45° (rising to the right) and 135°, where a pixel is √2 long. */
export function diagonalSpectra(mask: Mask): { diagonal45: Spectrum; diagonal135: Spectrum } {
  const [rising, falling] = countRuns(mask, ['diagonal45', 'diagonal135']);
  return { diagonal45: spectrumOfRuns(rising, Math.SQRT2), diagonal135: spectrumOfRuns(falling, Math.SQRT2) };
}
