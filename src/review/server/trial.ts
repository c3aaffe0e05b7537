import { openImage } from '../../imaging/read.js';
import { measureImage } from '../../pipeline/measure/image.js';
import { keptIds } from '../edits/editor.js';
import { packLabels } from '../edits/packed.js';
import type { MethodTrial } from '../protocol/answers.js';
import type { RequestOf } from '../protocol/requests.js';
import type { ReviewDesk } from './desk.js';
import { contentOf } from './pictures.js';
import { draftSetup } from './setup.js';

/** The method's own outlines, before any correction. */
export async function trialOf(
  desk: ReviewDesk,
  { image, changes }: RequestOf<'trial'>,
): Promise<MethodTrial> {
  const { found } = desk.ready.entry(image);
  const { pipeline } = await draftSetup(desk, changes);
  const { bytes, sidecars } = contentOf(found);
  const file = await openImage({ bytes, sidecars, fileName: found.input.file });
  const micrograph = await file.readPage(
    (found.page ?? 1) - 1,
    desk.ready.set.sheets.readSettingsOf(found.input),
  );
  const { values, grains, segmentation, filteredOut } = await measureImage(micrograph, pipeline);
  const { grainCount, d50, pixelSizeNm, warnings, message } = values;
  const labels = filteredOut?.labels ?? segmentation.labels();
  const filtered = filteredOut?.grains.map(({ label }) => label) ?? [];
  const kept = keptIds(
    Array.from({ length: labels.count }, (_, i) => i + 1),
    filtered,
  );
  return {
    labels: packLabels(labels),
    whole: kept.filter((_, i) => grains?.[i].onEdge === false),
    filtered,
    row: { grainCount, d50, pixelSizeNm, warnings, message },
  };
}
