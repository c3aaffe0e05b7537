import { lengthUnitOf } from '../../qc/quantities.js';
import { type Display, formatNumber, withUnit } from '../../qc/verdict/wording.js';
import { countDropped, type ImageResult, scaleBarText } from '../../result/image.js';
import { REGION_NAMES } from '../../result/regions.js';
import { suspectsOf, type Suspicion } from '../../result/suspects.js';
import { counted, formatCount } from '../../words.js';
import { type Context, footnote, NO_BREAK_SPACE, NOT_MEASURED, section, statusOf } from './blocks.js';
import { formatChance } from './clusters.js';
import { modelFails } from './model-check.js';
import type { CaptionedPreview, Cell, Column, Section } from './types.js';

/** Pictures across a page. */
export const GALLERY_ROW = 4;
/** Four rows, which leaves a page room for more than the gallery. */
export const PRINTED_PICTURES = 16;
const OUTLINE_KEY =
  'Orange outlines are whole grains, and yellow ones doubtful grains, which are counted too. Blue ones are cut by an edge, and hatched areas are not specimen; both are left out of the sizes.';
const SCALE_BAR_KEY =
  'A dark blue bracket spans the scale bar that was measured, with the length taken for it.';
const FILTER_KEY = 'Green, striped grains were left out by the filter.';

const SUSPECT_KEY: Record<Suspicion, string> = {
  stray: 'A stray clusters with another lot.',
  outlier: 'An outlier fits no cluster.',
  misfit: 'A misfit does not fit the model.',
  outlying: 'An outlying image is unlike those of the reference.',
};

function lengthText(length: number, image: ImageResult, display: Display): string {
  const unit = display('length', lengthUnitOf(image));
  return withUnit(formatNumber(length * unit.factor), unit);
}

/** Flagged images, then some from each lot in turn, so that print shows every lot even when it cannot show every picture. */
function lotsInTurn(pictures: readonly (CaptionedPreview & { lot: string })[]): CaptionedPreview[] {
  const lotCount = new Set(pictures.map(({ lot }) => lot)).size;
  const perTurn = lotCount * GALLERY_ROW > PRINTED_PICTURES ? 1 : GALLERY_ROW;
  const share = pictures.length > PRINTED_PICTURES ? perTurn : Infinity;
  const seen = new Map<string, number>();
  const turns = pictures.map(({ lot, ...picture }) => {
    const turn = seen.get(lot) ?? 0;
    seen.set(lot, turn + 1);
    return { picture, round: picture.flag ? -1 : Math.floor(turn / share) };
  });
  return turns.sort((a, b) => a.round - b.round).map(({ picture }) => picture);
}

export function gallerySection({ result, display }: Context): Section {
  const byName = new Map(result.images.map((image) => [image.name, image]));
  const suspects = suspectsOf(result);
  const pictures = result.previews.flatMap((preview) => {
    const image = byName.get(preview.name);
    if (!image) return [];
    const facts = [
      image.grainCount !== null && counted(image.grainCount, 'grain'),
      Boolean(image.filteredCount) && `${formatCount(image.filteredCount ?? 0)} filtered out`,
      image.region && `inside ${REGION_NAMES[image.region.kind]}`,
      image.d50 !== null && `D50 ${lengthText(image.d50, image, display)}`,
      image.width !== null &&
        `image width ${lengthText(image.width * (image.pixelSizeNm ?? 1), image, display)}`,
      image.scaleBar && `bar ${scaleBarText(image.scaleBar)}`,
      typeof image.outlineConfidence === 'number' &&
        `confidence ${Math.floor(100 * image.outlineConfidence)}%`,
      image.cluster !== null && `cluster ${image.cluster}`,
    ];
    const status = statusOf(image);
    return [
      {
        preview,
        lot: image.lot,
        caption: facts.flatMap((fact) => (fact ? fact.replaceAll(' ', NO_BREAK_SPACE) : [])).join(', '),
        flag: status === 'ok' ? (suspects.get(image.name) ?? null) : status,
      },
    ];
  });
  return section('gallery', 'Gallery', [
    pictures.length > 0 && {
      type: 'gallery',
      pictures: lotsInTurn(pictures),
      imageCount: result.images.length,
    },
    pictures.length > 0 &&
      footnote(
        OUTLINE_KEY,
        result.images.some(({ filteredCount }) => filteredCount) && FILTER_KEY,
        result.images.some(({ scaleBar }) => scaleBar) && SCALE_BAR_KEY,
        ...Object.entries(SUSPECT_KEY).map(
          ([word, key]) => pictures.some(({ flag }) => flag === word) && key,
        ),
      ),
  ]);
}

interface ImageColumn extends Column {
  /** Null where the image has no such value; a column of nothing else is left out. */
  cell(image: ImageResult): Cell | null;
}

function numberColumn(
  title: string,
  value: (image: ImageResult) => number | null | undefined,
  format: (value: number, image: ImageResult) => string,
): ImageColumn {
  const cell = (image: ImageResult): Cell | null => {
    const sort = value(image);
    return typeof sort === 'number' ? { text: format(sort, image), sort: Number(sort.toPrecision(6)) } : null;
  };
  return { title, kind: 'number', cell };
}

function statusCell(image: ImageResult): Cell {
  const text = image.sameFieldAs === undefined ? statusOf(image) : 'repeat';
  return { text, strong: text !== 'ok' };
}

function imageColumns({ result, display, lots }: Context): ImageColumn[] {
  const { clustering, qc } = result;
  const misplaced = new Map(
    clustering?.items.map((item, row) => [item, clustering.misplacedProbabilities?.[row]]),
  );
  const tested = qc?.reference?.comparisons.flatMap(({ outliers }) => outliers?.images ?? []);
  const tests = new Map(tested?.map((test) => [test.image, test]));
  const length = (value: number, image: ImageResult): string => lengthText(value, image, display);
  const anyDropped = result.images.some(countDropped);
  const trusted = !modelFails(clustering) && result.images.length > 1;
  return [
    { title: 'Image', cell: (image) => image.name },
    { title: 'Lot', cell: (image) => (lots.length > 1 ? image.lot : null) },
    { title: 'Status', cell: statusCell },
    { title: 'Scale bar', cell: ({ scaleBar }) => (scaleBar ? scaleBarText(scaleBar) : null) },
    numberColumn('Grains', (image) => image.grainCount, formatCount),
    numberColumn('Dropped', (image) => (anyDropped ? countDropped(image) : null), formatCount),
    numberColumn('Filtered', (image) => image.filteredCount, formatCount),
    numberColumn('D10', (image) => image.sizes?.number.d10, length),
    numberColumn('D50', (image) => image.d50, length),
    numberColumn('D90', (image) => image.sizes?.number.d90, length),
    numberColumn(
      'Covered',
      (image) => image.coverage,
      (share) => `${formatNumber(100 * share)}%`,
    ),
    numberColumn('Cluster', (image) => image.cluster, String),
    numberColumn('Misplaced', (image) => (trusted ? misplaced.get(image.name) : null), formatChance),
    numberColumn(
      'T²',
      (image) => tests.get(image.name)?.tSquared,
      (value, image) => formatNumber(value) + (tests.get(image.name)?.outlying ? ' *' : ''),
    ),
  ];
}

export function imageSection(context: Context): Section {
  const { images } = context.result;
  const columns = imageColumns(context).filter((column) =>
    images.some((image) => column.cell(image) !== null),
  );
  const has = (title: string): boolean => columns.some((column) => column.title === title);
  return section('images', 'Images', [
    {
      type: 'table',
      caption: 'Each image',
      fullCopy: 'images.csv',
      routine: true,
      columns: columns.map(({ title, kind }) => ({ title, kind })),
      rows: images.map((image) => columns.map((column) => column.cell(image) ?? NOT_MEASURED)),
    },
    footnote(
      has('D50') &&
        'Sizes are area-equivalent diameters, by number. Grain counts include grains cut by the edge.',
      has('Dropped') && '“Dropped” counts objects that were seen, and not taken for grains.',
      has('Filtered') &&
        '“Filtered” counts the grains that measure.keep left out, which are in no other column.',
      images.some((image) => image.sameFieldAs !== undefined) &&
        'A repeat shows the same field as another image, and is not counted in its lot.',
      has('Misplaced') && '“Misplaced” is the chance that the image is in the wrong cluster.',
      has('T²') && '* Outlying, against the reference.',
    ),
  ]);
}
