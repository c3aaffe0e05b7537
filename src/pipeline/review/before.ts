/** Lots judged on their own, as a review needs them: after each change, and as they were before any. */
import { GranuloError } from '../../errors.js';
import { judge } from '../../qc/judge.js';
import { withRepeats } from '../../qc/repeats/find.js';
import type { Qc } from '../../qc/schema.js';
import type { ImageResult } from '../../result/image.js';
import type { ResultReview } from '../../result/review.js';
import type { MeasuredPage } from '../measure/set.js';
import type { Pipeline } from '../settings/schema.js';

/** The lots' figures and verdicts alone. Limits that cannot be applied are left out, and `fault` says why. */
export function judgeLots(
  images: readonly ImageResult[],
  samples: readonly MeasuredPage['sample'][],
  { qc, seed }: Pipeline,
): { qc: Qc; fault?: string } {
  const input = { images, samples, clustering: null, references: [], seed };
  const settings = { ...qc, referenceLot: undefined };
  try {
    return { qc: judge({ ...input, settings }) };
  } catch (error) {
    if (!(error instanceof GranuloError)) throw error;
    return { qc: judge({ ...input, settings: { ...settings, specification: {} } }), fault: error.message };
  }
}

/** Each reviewed lot as it would be without its corrections. `rowsOf` names the pages of the whole set. */
export function lotsBefore(
  pages: readonly MeasuredPage[],
  rowsOf: (pages: readonly MeasuredPage[]) => ImageResult[],
  pipeline: Pipeline,
): ResultReview['before'] {
  const found = pages.map((page) => page.unreviewed ?? page);
  const rows = rowsOf(found);
  const reviewed = new Set(rows.filter((_, i) => pages[i].unreviewed).map(({ lot }) => lot));
  return [...reviewed].map((lot) => {
    const samples = found.filter((_, i) => rows[i].lot === lot).map(({ sample }) => sample);
    const images = withRepeats(
      rows.filter((row) => row.lot === lot),
      samples,
    );
    const [{ name, verdict, unit, grainCount, quantities, checks }] = judgeLots(images, samples, pipeline).qc
      .lots;
    return { name, verdict, unit, grainCount, quantities, checks };
  });
}
