/** What the server does for each request of the page. */
import { GranuloError } from '../../errors.js';
import { openImage } from '../../imaging/read.js';
import { measureImage } from '../../pipeline/measure/image.js';
import { isCounted } from '../../qc/quantities.js';
import { assertApplicable } from '../../qc/verdict/specification.js';
import { keptIds } from '../edits/editor.js';
import { correctionsOf, editsOf, type PageIdentity } from '../edits/history.js';
import { packLabels } from '../edits/packed.js';
import type { Correction } from '../edits/schema.js';
import type { ImageFacts, MethodTrial } from '../protocol/answers.js';
import type { Answers } from '../protocol/api.js';
import type { RequestName, RequestOf } from '../protocol/requests.js';
import { calibrate } from './calibrate.js';
import type { ReviewDesk } from './desk.js';
import { galleryOf, histogramOf } from './gallery.js';
import { overviewOf } from './overview.js';
import { contentOf, Pictures } from './pictures.js';
import { draftSetup, saveSetup } from './setup.js';
import { sheetOf } from './sheet.js';
import { exportTraining } from './training.js';

export type Handlers = {
  [Name in RequestName]: (request: RequestOf<Name>) => Answers[Name] | Promise<Answers[Name]>;
};

function factsOf(desk: ReviewDesk, name: string): ImageFacts {
  const measured = desk.ready;
  const entry = measured.entry(name);
  const { row } = entry;
  const copies = [...measured.entries.values()].filter(
    (other) =>
      other !== entry &&
      row.sha256 !== null &&
      other.row.sha256 === row.sha256 &&
      other.row.page === row.page,
  );
  const { grains = null, filtered = [] } = measured.grainsOf(entry);
  const isFailed = entry.found.values.status === 'failed';
  return {
    row,
    corrections: correctionsOf(desk.review, row),
    readings: desk.readings,
    applied: editsOf(entry.applied).map(({ revision }) => revision),
    grains,
    filtered,
    lasting: isFailed
      ? []
      : entry.foundRow.warnings.filter(
          (text) => !measured.outlinesOf(entry).found.outlineWarnings?.includes(text),
        ),
    copies: copies.map((copy) => copy.row.name),
  };
}

/** The method's own outlines, before any correction. */
async function trialOf(desk: ReviewDesk, { image, changes }: RequestOf<'trial'>): Promise<MethodTrial> {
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

export function handlersOf(desk: ReviewDesk): Handlers {
  const pictures = new Pictures();

  /** Only an image of this run can be corrected. */
  function change(
    { sha256, page }: PageIdentity & { sha256: string },
    make: (image: PageIdentity & { sha256: string; name: string }) => Correction[],
  ): Answers['correct'] {
    const entry = [...desk.ready.entries.values()].find(
      ({ row }) => row.sha256 === sha256 && row.page === page,
    );
    if (!entry) throw new GranuloError('That image is no longer among the inputs. Reload the page.');
    const corrections = make({ sha256, page, name: entry.row.file });
    desk.look();
    return { corrections, readings: desk.readings };
  }
  const setUndone = (isUndone: boolean) => (request: RequestOf<'undo'>) =>
    change(request, (image) =>
      desk.store.setUndone(image, request.operator, { revision: request.revision, isUndone }),
    );

  return {
    overview({ since }) {
      desk.look();
      return since === desk.version ? null : overviewOf(desk);
    },
    sheet({ image }) {
      const entry = desk.ready.entry(image);
      return desk.showing(entry.row.lot, () => sheetOf(desk.ready, pictures, entry));
    },
    facts: ({ image }) => factsOf(desk, image),
    histogram: (request) => histogramOf(desk.ready, request),
    gallery: (request) => galleryOf(desk.ready, pictures, request),
    correct: (request) => change(request, (image) => desk.store.add(image, request.operator, request.action)),
    undo: setUndone(true),
    redo: setUndone(false),
    trial: (request) => desk.busy('Trying the settings', () => trialOf(desk, request)),
    setUp: ({ changes, operator }) =>
      desk.busy('Saving the settings', async () => {
        const draft = await draftSetup(desk, changes);
        const rows = Array.from(desk.ready.entries.values(), ({ row }) => row).filter(isCounted);
        if (draft.keys.some((key) => key.startsWith('qc.')))
          assertApplicable(draft.pipeline.qc.specification, rows);
        await saveSetup(desk, draft, operator);
        return { message: `Saved in ${draft.path}.` };
      }),
    calibrate: (request) =>
      desk.busy('Saving the pixel size', async () => ({ message: await calibrate(desk, request) })),
    report: ({ operator }) =>
      desk.busy('Writing the report', async () => ({ warnings: await desk.writeReport(operator) })),
    exportTraining: () =>
      desk.busy('Exporting', async () => {
        await desk.settle();
        if (desk.fault) throw new GranuloError(desk.fault);
        return { message: await exportTraining(desk.ready, pictures, desk.options.out) };
      }),
  };
}
