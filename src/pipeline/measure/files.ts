import { GranuloError } from '../../errors.js';
import { packGrains } from '../../grains/columns.js';
import { imageSampleOf } from '../../grains/image-sample.js';
import { openImage } from '../../imaging/read.js';
import type { Micrograph } from '../../imaging/types.js';
import { editOutlines, segmentationOf, storeOutlines } from '../../review/edits/outlines.js';
import { segment } from '../../segmentation/segment.js';
import { DOUBTFUL_CONFIDENCE } from '../../segmentation/types.js';
import { readContent, sha256Of } from '../inputs/content.js';
import { type Measurement, measureOutlines } from './image.js';
import { failedPage, pagesPerPart } from './records.js';
import type { FilePart, MeasureJob, PageRecord, PartRecord } from './records.js';
import { outlineBasis } from './reuse.js';
import { cutTypicalGrains } from './typical-grains.js';

async function addPictures(
  record: PageRecord,
  micrograph: Micrograph,
  { grains: measured, segmentation, filteredOut }: Measurement,
  wanted: MeasureJob['pictures'],
): Promise<void> {
  if (wanted.labels)
    record.labels = await (await import('../../imaging/encode.js')).encodeLabelPng(segmentation.labels());
  if (!wanted.preview && !wanted.overlay) return;
  const { renderOverlay, renderPreview } = await import('../../report/overlay/render.js');
  const confidences = segmentation.learnt?.confidences;
  const grains = {
    labels: segmentation.labels(),
    isDoubtful: (label: number) => confidences !== undefined && confidences[label - 1] < DOUBTFUL_CONFIDENCE,
    unfiltered: filteredOut?.grains.length ? filteredOut.labels : undefined,
  };
  const shown = { ...micrograph, excluded: segmentation.learnt?.excluded ?? micrograph.excluded };
  if (wanted.preview && measured) record.cutOuts = cutTypicalGrains(micrograph, measured, confidences);
  if (wanted.preview) record.preview = await renderPreview(shown, grains);
  if (wanted.overlay) record.overlay = await renderOverlay(shown, grains);
}

/** What is kept of a measurement, pictures apart. */
export function pageRecordOf(
  { values, grains, spectra, segmentation, filteredOut }: Measurement,
  measure: MeasureJob['measure'],
): PageRecord {
  const record: PageRecord = { values, spectra };
  if (grains || segmentation.dropped.length > 0)
    record.sample = imageSampleOf(grains ?? [], segmentation.dropped);
  if (grains && measure.grains) record.grains = packGrains(grains, segmentation.learnt?.confidences);
  if (filteredOut) record.filtered = filteredOut.grains.map(({ label }) => label);
  return record;
}

async function measureEdited(
  micrograph: Micrograph,
  job: MeasureJob,
  { edits, outlines }: Required<FilePart>['edited'],
): Promise<PageRecord> {
  const found = outlines ?? storeOutlines(micrograph, await segment(micrograph, job.segment));
  const { frame, segmentation, report } = editOutlines(found, edits);
  const measurement = measureOutlines(frame, segmentation, job.measure);
  const record = { ...pageRecordOf(measurement, job.measure), edits: report };
  await addPictures(record, { ...micrograph, ...frame }, measurement, job.pictures);
  return record;
}

async function measurePage(
  micrograph: Micrograph,
  job: MeasureJob,
  basis: string,
  earlier: FilePart['earlier'],
): Promise<PageRecord> {
  const same = earlier?.find((outlines) => outlines.basis === basis);
  const found = same ? segmentationOf(same) : await segment(micrograph, job.segment);
  const measurement = measureOutlines(micrograph, found, job.measure);
  const { values } = measurement;
  if (job.weightsSha256 && values.weightsSha256 && values.weightsSha256 !== job.weightsSha256) {
    throw new GranuloError(
      `${job.segment.weights} changed during the run, or differs on a worker. Run again, with one file everywhere.`,
    );
  }
  const record = pageRecordOf(measurement, job.measure);
  if (job.pictures.outlines) record.outlines = { ...storeOutlines(micrograph, found), basis };
  await addPictures(record, micrograph, measurement, job.pictures);
  return record;
}

async function measurePart(part: FilePart, job: MeasureJob): Promise<PartRecord> {
  const record: PartRecord = { sha256: null, digest: null, pageCount: 1, pages: [] };
  try {
    const { bytes, sidecars, sha256, digest } = readContent(part);
    Object.assign(record, { sha256, digest });
    const image = await openImage({ bytes, fileName: part.file, sidecars });
    record.pageCount = image.pageCount;
    const end = Math.min(image.pageCount, part.firstPage + (part.edited ? 1 : pagesPerPart(image.pageCount)));
    for (let page = part.firstPage; page < end; page++) {
      try {
        const micrograph = await image.readPage(page, part.read);
        const basis = outlineBasis({ sha256, page, read: part.read }, micrograph, job);
        const measured = await (part.edited
          ? measureEdited(micrograph, job, part.edited)
          : measurePage(micrograph, job, basis, part.earlier));
        const exposure = image.exposureOf(page);
        if (exposure) measured.values.exposure = sha256Of((exposure.spansFiles ? '' : sha256) + exposure.key);
        record.pages.push(measured);
      } catch (error) {
        record.pages.push(failedPage(part.file, error));
      }
    }
  } catch (error) {
    record.pages = [failedPage(part.file, error)];
  }
  return record;
}

/** The per-image task. Whatever goes wrong with a file or a page becomes its row. */
export async function measureFiles(input: { parts: FilePart[]; job: MeasureJob }): Promise<PartRecord[]> {
  const records: PartRecord[] = [];
  for (const part of input.parts) records.push(await measurePart(part, input.job));
  return records;
}
