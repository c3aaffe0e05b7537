/** Applies a review to measured pages. An edited page is measured again from its stored outlines, and cached apart. */
import pLimit from 'p-limit';
import { GranuloError } from '../../errors.js';
import { correctionsOf, editsOf, standing } from '../../review/edits/history.js';
import { reportOn } from '../../review/edits/outlines.js';
import { withReview } from '../../review/edits/record.js';
import type { Correction, Review } from '../../review/edits/schema.js';
import { TaskCrash } from '../executors/outcome.js';
import { sha256Of } from '../inputs/content.js';
import type { Cache } from '../measure/cache.js';
import { failedPage, type FilePart, type PageRecord, type PartRecord } from '../measure/records.js';
import { copyOf, type MeasureContext, type MeasuredPage, recordReader } from '../measure/set.js';

type CorrectContext = MeasureContext & { cache: Cache<PartRecord> };
/** A page measured with its edits, and where the rest of that record is. */
export type EditedRecord = Pick<PageRecord, 'values' | 'sample' | 'edits'> & Pick<MeasuredPage, 'stored'>;

/** The page as its corrections leave it. `record` is null where it was not measured again. */
export function correctedPage(
  page: MeasuredPage,
  corrections: readonly Correction[],
  record: EditedRecord | null,
): MeasuredPage {
  if (standing(corrections).length === 0) return page;
  return {
    ...page,
    ...(record && { sample: record.sample ?? null, stored: record.stored }),
    values: withReview((record ?? page).values, corrections, record?.edits ?? null),
    unreviewed: page,
  };
}

async function measureAgain(
  { input, page, sha256 }: MeasuredPage,
  edited: FilePart['edited'],
  { executor, job, readSettingsOf }: CorrectContext,
): Promise<PartRecord> {
  const { path, file, sidecars } = input;
  const part = { path, file, sidecars, firstPage: (page ?? 1) - 1, read: readSettingsOf(input), edited };
  try {
    const [record] = await executor.run('measureFiles', { parts: [part], job });
    if (record.sha256 === sha256) return record;
  } catch (error) {
    if (!(error instanceof TaskCrash)) throw error;
    return { sha256, digest: null, pageCount: 1, pages: [failedPage(file, error)] };
  }
  throw new GranuloError(`${file} changed or went missing during the run. Run again.`);
}

async function editedRecord(
  page: MeasuredPage,
  corrections: readonly Correction[],
  context: CorrectContext,
): Promise<EditedRecord | null> {
  const { cache, signal } = context;
  if (page.values.status === 'failed' || !page.stored) return null;
  if (standing(corrections).every(({ kind }) => kind === 'leaveOutImage')) return null;
  signal?.throwIfAborted();
  const edits = editsOf(corrections);
  const { outlines } = recordReader(cache)(page);
  if (outlines && edits.length === 0)
    return {
      values: page.values,
      sample: page.sample ?? undefined,
      stored: page.stored,
      edits: reportOn(outlines),
    };

  const key = sha256Of(JSON.stringify([page.stored, edits]));
  let record = cache.get(key);
  if (!record || record.pages[0].values.status === 'failed') {
    record = await measureAgain(page, { edits, outlines }, context);
    signal?.throwIfAborted();
    cache.put(key, record);
  }
  const { values, sample, edits: report } = record.pages[0];
  return { values, sample: sample && copyOf(sample), edits: report, stored: { key, index: 0 } };
}

export async function correctPages(
  pages: readonly MeasuredPage[],
  review: Review,
  context: CorrectContext,
): Promise<MeasuredPage[]> {
  const corrected = [...pages];
  const places = [...pages.keys()].filter((i) => standing(correctionsOf(review, pages[i])).length > 0);
  const limit = pLimit(context.executor.concurrency);
  let done = 0;
  try {
    await limit.map(places, async (i) => {
      const corrections = correctionsOf(review, pages[i]);
      corrected[i] = correctedPage(pages[i], corrections, await editedRecord(pages[i], corrections, context));
      context.onProgress?.({ stage: 'Correcting', done: ++done, total: places.length });
    });
  } finally {
    limit.clearQueue();
  }
  return corrected;
}
