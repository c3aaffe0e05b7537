/** What an image's corrections leave in its row of the result. */
import type { ImageResult } from '../../result/image.js';
import type { CorrectionRecord } from '../../result/review.js';
import { counted } from '../../words.js';
import type { EditOutcome } from './apply.js';
import { editsOf, isEdit, standing } from './history.js';
import type { Correction } from './schema.js';

/** What became of an image's edits, and what accepting it would vouch for. */
export interface EditReport {
  /** Of the outlines before any edit. */
  fingerprint: string;
  /** The warnings that a look at the outlines can settle. */
  outlineWarnings: string[];
  /** One for each standing edit. */
  outcomes: EditOutcome[];
}

function outcomeOf(correction: Correction, place: number, report: EditReport | null): EditOutcome {
  if (correction.kind === 'leaveOutImage') return { grains: 0 };
  if (!report) return { grains: 0, lapse: 'The image could not be measured.' };
  if (correction.kind !== 'accept') return report.outcomes[place];
  return correction.outlines === report.fingerprint
    ? { grains: 0 }
    : { grains: 0, lapse: 'The outlines have changed since they were checked.' };
}

/** `report` is null for an image that failed, or that was only left out. */
export function withReview<Row extends Pick<ImageResult, 'warnings' | 'review'>>(
  row: Row,
  corrections: readonly Correction[],
  report: EditReport | null,
): Row {
  const edits: Correction[] = editsOf(corrections);
  const records = standing(corrections).map((correction): CorrectionRecord => {
    const { revision, kind, operator, time } = correction;
    const reason = 'reason' in correction ? correction.reason : undefined;
    const outcome = outcomeOf(correction, edits.indexOf(correction), report);
    return { revision, kind, operator, time, ...(reason && { reason }), ...outcome };
  });
  if (records.length === 0) return row;

  // Whatever such an edit mended may be wrong again, so it is a doubt about the outlines.
  const lapses = records.filter((record) => isEdit(record) && record.lapse).length;
  const lapseWarnings =
    lapses > 0
      ? [`${counted(lapses, 'correction')} could not be applied. Check the image in "granulo review".`]
      : [];
  const checkedBy = records.findLast(({ kind, lapse }) => kind === 'accept' && !lapse)?.operator;
  const leftOut = records.findLast(({ kind }) => kind === 'leaveOutImage')?.reason;
  const liftedWarnings = checkedBy ? [...(report?.outlineWarnings ?? []), ...lapseWarnings] : [];
  return {
    ...row,
    warnings: [...row.warnings, ...lapseWarnings].filter((warning) => !liftedWarnings.includes(warning)),
    review: {
      corrections: records,
      ...(checkedBy && { checkedBy }),
      liftedWarnings,
      ...(leftOut && { leftOut }),
    },
  };
}
