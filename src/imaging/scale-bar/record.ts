import { isMaskLike } from '../drawn.js';
import type { Micrograph } from '../types.js';
import type { ScaleBarOutcome } from './measure.js';

/**
 * Records the bar that was measured, or why none was. A bar that `read` could not read matters only where nothing
 * else gives a pixel size. With no `setting`, an uncalibrated picture gets a glance, unless it is a mask.
 */
export async function withScaleBar(
  micrograph: Micrograph,
  setting: string | null,
  outcome?: ScaleBarOutcome,
): Promise<Micrograph> {
  const { pixelSizeNm, warnings } = micrograph;
  if (outcome?.scaleBar) return { ...micrograph, scaleBar: outcome.scaleBar };
  if (outcome) {
    const matters = setting !== 'read' || pixelSizeNm === null;
    return matters ? { ...micrograph, warnings: [...warnings, outcome.refusal] } : micrograph;
  }
  if (pixelSizeNm !== null || isMaskLike(micrograph)) return micrograph;
  const { showsScaleBar } = await import('./find.js');
  return showsScaleBar(micrograph) ? { ...micrograph, showsScaleBar: true } : micrograph;
}
