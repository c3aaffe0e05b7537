/** What the server does for each request of the page. What the first view does not need loads when it is asked for. */
import { GranuloError } from '../../errors.js';
import { isCounted } from '../../qc/quantities.js';
import { correctionsOf, editsOf, type PageIdentity } from '../edits/history.js';
import type { Correction } from '../edits/schema.js';
import type { ImageFacts } from '../protocol/answers.js';
import type { Answers } from '../protocol/api.js';
import type { RequestName, RequestOf } from '../protocol/requests.js';
import type { ReviewDesk } from './desk.js';
import { galleryOf, histogramOf } from './gallery.js';
import { overviewOf } from './overview.js';
import { Pictures } from './pictures.js';
import { sheetOf } from './sheet.js';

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
    trial: (request) =>
      desk.busy('Trying the settings', async () => (await import('./trial.js')).trialOf(desk, request)),
    setUp: ({ changes, operator }) =>
      desk.busy('Saving the settings', async () => {
        const { draftSetup, saveSetup } = await import('./setup.js');
        const { assertApplicable } = await import('../../qc/verdict/specification.js');
        const draft = await draftSetup(desk, changes);
        const rows = Array.from(desk.ready.entries.values(), ({ row }) => row).filter(isCounted);
        if (draft.keys.some((key) => key.startsWith('qc.')))
          assertApplicable(draft.pipeline.qc.specification, rows);
        await saveSetup(desk, draft, operator);
        return { message: `Saved in ${draft.path}.` };
      }),
    calibrate: (request) =>
      desk.busy('Saving the pixel size', async () => ({
        message: await (await import('./calibrate.js')).calibrate(desk, request),
      })),
    report: ({ operator }) =>
      desk.busy('Writing the report', async () => ({ warnings: await desk.writeReport(operator) })),
    exportTraining: () =>
      desk.busy('Exporting', async () => {
        const { exportTraining } = await import('./training.js');
        await desk.settle();
        if (desk.fault) throw new GranuloError(desk.fault);
        return { message: await exportTraining(desk.ready, pictures, desk.options.out) };
      }),
  };
}
