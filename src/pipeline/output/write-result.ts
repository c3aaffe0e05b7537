import { isCounted } from '../../qc/quantities.js';
import { grainsCsv } from '../../report/csv/grains.js';
import { imagesCsv, lengthUnitsOf } from '../../report/csv/images.js';
import { spectraCsv } from '../../report/csv/spectra.js';
import { CsvWriter } from '../../report/csv/write.js';
import type { ReportSettings } from '../../report/settings.js';
import type { ImageResult, Preview } from '../../result/image.js';
import type { Result } from '../../result/schema.js';
import { suspectsOf } from '../../result/suspects.js';
import { clusterPortraits } from '../cluster-portraits.js';
import { pictureStems } from '../inputs/naming.js';
import { MeanSpectra } from '../measure/mean-spectra.js';
import type { PageRecord } from '../measure/records.js';
import type { MeasuredPage } from '../measure/set.js';
import type { Pipeline } from '../settings/schema.js';
import type { OutputFolder } from './folder.js';

/** More would make the report too large to send. Every image still has its overlay file. */
const MOST_PREVIEWS = 300;

/** A measured set: `pages` stand in the order of `result.images`. */
export interface StoredSet {
  result: Result;
  pages: readonly MeasuredPage[];
  recordOf(page: MeasuredPage): PageRecord;
}

function spread<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(most, items.length);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

/** Flagged images take up to half of the places, and an even spread of the others takes the rest. */
function choosePreviews({ result, pages, recordOf }: StoredSet): Preview[] {
  const { images } = result;
  const suspects = suspectsOf(result);
  const shown = [...images.keys()].filter((i) => images[i].status !== 'failed');
  const isFlagged = ({ status, warnings, name }: ImageResult): boolean =>
    status !== 'ok' || warnings.length > 0 || suspects.has(name);
  const flagged = new Set(
    spread(
      shown.filter((i) => isFlagged(images[i])),
      MOST_PREVIEWS / 2,
    ),
  );
  const others = spread(
    shown.filter((i) => !flagged.has(i)),
    MOST_PREVIEWS - flagged.size,
  );
  return [...flagged, ...others]
    .sort((a, b) => a - b)
    .flatMap((i) => {
      const { preview } = recordOf(pages[i]);
      return preview ? [{ name: images[i].name, ...preview }] : [];
    });
}

/** Writes what only the cache holds, and adds to the result its mean spectra, its clusters' portraits and, if asked, its previews. */
export async function writeDetails(
  folder: OutputFolder,
  set: StoredSet,
  pipeline: Pipeline,
  options: { previews: boolean; signal?: AbortSignal },
): Promise<void> {
  const { result, pages, recordOf } = set;
  const { signal } = options;
  const csv = new CsvWriter(pipeline.report.csvDialect);
  const units = lengthUnitsOf(result.images);
  function* each<T>(pick: (record: PageRecord, image: ImageResult) => T): Generator<[ImageResult, T]> {
    for (const [i, image] of result.images.entries())
      if (isCounted(image)) yield [image, pick(recordOf(pages[i]), image)];
  }

  const means = new MeanSpectra();
  const spectra = each(({ spectra = {} }, image) => {
    means.add(image, spectra);
    return spectra;
  });
  await folder.write('spectra.csv', spectraCsv(spectra, units, csv), signal);
  result.spectra = means.curves();
  if (options.previews) result.previews = choosePreviews(set);
  const portraits = await clusterPortraits(
    result,
    pages.map((page, i) => ({
      image: result.images[i],
      sample: page.sample,
      cutOuts: () => recordOf(page).cutOuts ?? [],
    })),
  );
  if (portraits) result.portraits = portraits;
  const grains = each((record) => record.grains);
  if (pipeline.measure.grains) await folder.write('grains.csv', grainsCsv(grains, units, csv), signal);
  if (!pipeline.output.labels && !(pipeline.output.overlays && pipeline.measure.grains)) return;
  for (const [i, stem] of pictureStems(pages).entries()) {
    const { labels, overlay } = recordOf(pages[i]);
    if (labels) await folder.write(`labels/${stem}.png`, labels, signal);
    if (overlay) await folder.write(`overlays/${stem}.jpg`, overlay, signal);
  }
}

export async function writeTables(
  folder: OutputFolder,
  result: Result,
  settings: ReportSettings,
): Promise<void> {
  const csv = new CsvWriter(settings.csvDialect);
  await folder.write('images.csv', imagesCsv(result, csv));
  if (result.qc)
    await folder.write('lots.csv', (await import('../../report/csv/lots.js')).lotsCsv(result.qc, csv));
}

/** Writes the report in each format asked for, and returns the warnings about it. */
export async function writeReport(
  folder: OutputFolder,
  result: Result,
  settings: ReportSettings,
): Promise<string[]> {
  await folder.write('report.html', await (await import('../../report/html.js')).renderHtml(result));
  if (settings.svg) {
    const { chartFiles } = await import('../../report/charts.js');
    for (const { name, svg } of chartFiles(result))
      await folder.write(`charts/${name.replace(/\.svg$/, '')}.svg`, svg);
  }
  if (!settings.pdf) return [];
  const { bytes, warnings } = await (await import('../../report/pdf.js')).renderPdf(result);
  await folder.write('report.pdf', bytes);
  return warnings;
}

/** result.json, with a line for each item of its long lists: easy to search, and never one huge string. */
export function* resultJson(result: Result): Generator<string> {
  let opening = '{\n';
  for (const [key, value] of Object.entries(result)) {
    if (value === undefined) continue;
    yield `${opening}  "${key}": `;
    opening = ',\n';
    if (Array.isArray(value) && value.length > 0) {
      for (const [i, item] of value.entries()) yield `${i === 0 ? '[' : ','}\n    ${JSON.stringify(item)}`;
      yield '\n  ]';
    } else {
      yield JSON.stringify(value);
    }
  }
  yield '\n}\n';
}
