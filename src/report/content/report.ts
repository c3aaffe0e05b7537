import { GranuloError } from '../../errors.js';
import { displayFor } from '../../qc/verdict/wording.js';
import type { Result } from '../../result/schema.js';
import { reportSettingsSchema, type ReportSettings } from '../settings.js';
import { clusterSection } from './clusters.js';
import { shapeSection, sizeSection, spectraSection } from './distributions.js';
import { gallerySection, imageSection } from './images.js';
import { specificationSection } from './lots.js';
import { methodSection } from './method.js';
import { problemSection } from './problems.js';
import { controlSection, referenceSection } from './reference.js';
import { reviewSection } from './review.js';
import { bannerOf, summaryOf } from './summary.js';
import type { ReportContent } from './types.js';

const SECTIONS = [
  specificationSection,
  reviewSection,
  sizeSection,
  shapeSection,
  spectraSection,
  referenceSection,
  controlSection,
  clusterSection,
  gallerySection,
  imageSection,
  problemSection,
  methodSection,
];

function settingsOf(result: Result): ReportSettings {
  const parsed = reportSettingsSchema.strip().safeParse(result.pipeline.report ?? {});
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new GranuloError(
    `The result's setting ${['report', ...path].join('.')} is damaged: ${message}. Run again.`,
  );
}

/** Everything that the report on a result says. It words and draws stored figures, and computes none. */
export function describeReport(result: Result): ReportContent {
  const { title, lab = '', customer = '', operator = '', sample = '', date } = settingsOf(result);
  const lots = result.qc?.lots ?? [];
  const context = { result, lots, display: displayFor(lots) };
  return {
    title,
    id: result.id,
    version: result.granuloVersion,
    fields: [
      ['Sample', sample],
      ['Customer', customer],
      ['Date', date ?? result.createdAt.slice(0, 10)],
      ['Laboratory', lab],
      ['Operator', operator],
      ['Report ID', result.id],
    ],
    banner: bannerOf(context),
    summary: summaryOf(context),
    sections: SECTIONS.map((write) => write(context)).filter((section) => section.blocks.length > 0),
  };
}
