import { describeFiltering } from '../../qc/filter.js';
import { isCounted, QUANTITIES } from '../../qc/quantities.js';
import type { Lot, Reference, Verdict } from '../../qc/schema.js';
import { describeFlags } from '../../qc/verdict/specification.js';
import { listed } from '../../qc/verdict/wording.js';
import { supportWarning } from '../../qc/warnings.js';
import { countDropped } from '../../result/image.js';
import { describeRegions } from '../../result/regions.js';
import type { Result } from '../../result/schema.js';
import { counted, formatCount } from '../../words.js';
import {
  type Context,
  estimateCell,
  FEW_LOTS,
  firstFew,
  footnote,
  markKeys,
  NOT_MEASURED,
  present,
  statusOf,
  unitFor,
  VERDICT_WORDS,
  verdictCell,
  worstFirst,
} from './blocks.js';
import { formatMisplaced } from './clusters.js';
import { modelCheckNotice, modelFails } from './model-check.js';
import { runWarnings } from './problems.js';
import { changedVerdicts, reviewLine } from './review.js';
import type { Block, Card, ReportContent, Table } from './types.js';

/** More would push the evidence off the first page. */
const MOST_WARNINGS = 4;
/** A number of clusters less probable than this is called uncertain. */
const LIKELY = 0.8;
const HEADLINE_QUANTITIES = ['d10', 'd50', 'd90'] as const;

const OUTCOMES: Record<Verdict, [one: string, many: string]> = {
  fail: ['fails', 'fail'],
  inconclusive: ['is inconclusive', 'are inconclusive'],
  pass: ['passes', 'pass'],
};

function verdictDetail(lots: readonly Lot[]): string {
  const clauses = (['fail', 'inconclusive', 'pass'] as const).flatMap((verdict) => {
    const names = lots.filter((lot) => lot.verdict === verdict).map((lot) => lot.name);
    if (names.length === 0) return [];
    const who = names.length > 3 ? `${names.length} of ${lots.length} lots` : listed(names);
    return [`${who} ${OUTCOMES[verdict][names.length === 1 ? 0 : 1]}`];
  });
  const open = lots.some((lot) => lot.verdict === 'inconclusive');
  const meaning = open ? ' An inconclusive lot has not passed.' : '';
  return `Against the specification, ${clauses.join('; ')}.${meaning}`;
}

/** Clusters make the headline when there are several, or when the model does not fit. */
function clusterFinding({ clustering, qc }: Result): { headline?: string; detail: string } | null {
  if (modelFails(clustering))
    return { headline: 'Model check failed', detail: 'The clusters are not to be trusted.' };
  if (!clustering || clustering.labels.length < 2) return null;
  const { sizes, labels, clusterCounts } = clustering;
  if (sizes.length === 1) return { detail: clusterCounts ? 'The images form one cluster.' : '' };
  const lots = qc?.populations?.lots ?? [];
  const followLots = lots.length === sizes.length && lots.every(({ population }) => population === 'one');
  const misplaced = qc?.populations?.expectedMisplaced ?? null;
  const chance = clusterCounts?.find(({ count }) => count === sizes.length)?.probability ?? 0;
  const sentences = [
    followLots
      ? 'Each lot is a cluster of its own.'
      : sizes.length > FEW_LOTS
        ? `The largest cluster holds ${counted(Math.max(...sizes), 'image')}.`
        : `The clusters hold ${listed(sizes.map(formatCount), FEW_LOTS)} images.`,
    clusterCounts && chance < LIKELY && 'The number of clusters is uncertain.',
    misplaced !== null && `Images expected to be misplaced: ${formatMisplaced(misplaced)}.`,
  ];
  return {
    headline: `${counted(labels.length, 'image')} ${clusterCounts ? 'form' : 'put in'} ${sizes.length} clusters`,
    detail: sentences.filter(Boolean).join(' '),
  };
}

function findings({ result, lots, display }: Context): ReportContent['banner'] {
  const measured = result.images.filter((image) => image.status === 'ok' && isCounted(image)).length;
  if (measured === 0)
    return { tone: 'inconclusive', headline: 'Nothing measured', detail: 'No image gave any grains.' };
  if (!result.qc) {
    const detail = `${counted(measured, 'image')} measured, but there are no lot figures and no verdict.`;
    return { tone: 'inconclusive', headline: 'Not judged', detail };
  }
  const grains = lots.reduce((count, lot) => count + (lot.grainCount ?? 0), 0);
  const clusters = clusterFinding(result);
  const images = counted(measured, 'image') + (lots.length > 1 ? ` of ${formatCount(lots.length)} lots` : '');
  const amount = grains > 0 ? `${counted(grains, 'whole grain')} in ${images}` : `${images} measured`;
  const median = lots.length === 1 ? lots[0].quantities.d50 : undefined;
  // One median would misdescribe images that fall in several clusters.
  const headline =
    clusters?.headline ??
    (median && `D50 by number: ${estimateCell(median, display('length', lots[0].unit)).text}`);
  const sentences = [
    headline && `${amount}.`,
    clusters?.detail,
    'There is no verdict, because no specification was set.',
  ];
  const tone = modelFails(result.clustering) ? 'inconclusive' : 'neutral';
  return { tone, headline: headline ?? amount, detail: sentences.filter(Boolean).join(' ') };
}

export function bannerOf(context: Context): ReportContent['banner'] {
  const verdict = context.result.qc?.verdict;
  if (!verdict) return findings(context);
  const reserved = verdict === 'pass' && context.lots.some((lot) => lot.reasons.length > 0);
  const headline = VERDICT_WORDS[verdict] + (reserved ? ', with reservations' : '');
  return { tone: verdict, headline, detail: verdictDetail(context.lots) + changedVerdicts(context) };
}

function basisOf(lot: Lot, { images }: Result): string {
  const repeats = lot.repeatedImageCount ? `${formatCount(lot.repeatedImageCount)} not counted again` : '';
  const excluded = lot.excludedImageCount
    ? `${formatCount(lot.excludedImageCount)} left out by the reviewer`
    : '';
  const flags = [describeFlags(lot.flaggedImages), repeats, excluded].filter(Boolean).join('; ');
  const own = images.filter(
    (image) => image.lot === lot.name && image.sameFieldAs === undefined && isCounted(image),
  );
  const dropped = own.reduce((count, image) => count + (countDropped(image) ?? 0), 0);
  const grains = lot.grainCount === null ? '' : `, ${counted(lot.grainCount, 'whole grain')}`;
  return `${counted(lot.imageCount, 'image')}${flags && ` (${flags})`}${grains}${dropped > 0 ? `, ${counted(dropped, 'object')} dropped` : ''}.`;
}

/** What the figures are confined to. A verdict's reasons name the filter themselves. */
function scopeLines(lot: Lot, { images, pipeline }: Result): string[] {
  const own = images.filter((image) => image.lot === lot.name && image.sameFieldAs === undefined);
  const filtering = !lot.verdict && describeFiltering(own, pipeline);
  return [describeRegions(own), filtering ? `The figures rest on a filter: ${filtering}.` : ''].filter(
    Boolean,
  );
}

function referenceLine(lot: Lot, reference: Reference | null | undefined): string | false {
  const comparison = reference?.comparisons.find((one) => one.lot === lot.name);
  if (!comparison) return false;
  const differences = Object.values(comparison.differences);
  const differing = differences.filter(({ differs }) => differs).length;
  const outlying = comparison.outliers?.images.filter((image) => image.outlying).length ?? 0;
  const found =
    differing > 0
      ? `differences in ${differing} of ${counted(differences.length, 'figure')}`
      : 'no clear difference';
  return `Against the reference: ${found}${outlying > 0 ? `; ${counted(outlying, 'outlying image')}` : ''}.`;
}

function controlLine(lot: Lot, { qc }: Result): string | false {
  const outside = (qc?.controlCharts ?? [])
    .filter(({ points }) => points.some((one) => one.source === null && one.lot === lot.name && one.outside))
    .map(({ quantity }) => QUANTITIES[quantity].label);
  return outside.length > 0 && `Outside the control limits: ${listed(outside, 3)}.`;
}

/** Beside the headline figures, which one such image may have decided. */
function oddImageLine({ oddImages, unit }: Lot, display: Context['display']): string | false {
  if (!oddImages) return false;
  const { text } = estimateCell(oddImages.without.d50, display('length', unit));
  return `Odd: ${listed(oddImages.names, 3)}. D50 of the other images: ${text}.`;
}

function cardOf(lot: Lot, { result, display }: Context): Card {
  const population = result.qc?.populations?.lots.find((entry) => entry.lot === lot.name)?.population;
  const met = lot.verdict === 'pass' && `${lot.checks.length === 1 ? 'The limit is' : 'All limits are'} met.`;
  const makeUp = { one: ' One population.', mixture: ' A mixture of populations.', unclear: '' }[
    population ?? 'unclear'
  ];
  const names = lot.quantities.d50 ? HEADLINE_QUANTITIES : (['coverage'] as const);
  return {
    title: lot.name,
    verdict: lot.verdict && verdictCell(lot.verdict),
    figures: names.map((name) => [
      QUANTITIES[name].label,
      estimateCell(lot.quantities[name], unitFor(display, name, lot.unit)),
    ]),
    lines: [
      met,
      ...lot.reasons,
      oddImageLine(lot, display),
      referenceLine(lot, result.qc?.reference),
      controlLine(lot, result),
      ...scopeLines(lot, result),
      basisOf(lot, result) + makeUp,
    ].filter((line) => line !== false),
  };
}

function lotTable({ lots, display }: Context): Table {
  const judged = lots.some((lot) => lot.verdict);
  return {
    type: 'table',
    caption: judged ? 'Lots, those that did not pass first' : 'Lots',
    fullCopy: 'lots.csv',
    columns: [
      { title: 'Lot' },
      ...(judged ? [{ title: 'Verdict' }] : []),
      ...['Images', 'Grains', 'D50 by number'].map((title) => ({ title, kind: 'number' as const })),
      { title: 'Remarks', kind: 'prose' },
    ],
    rows: worstFirst(lots).map((lot) => [
      lot.name,
      ...(lot.verdict ? [verdictCell(lot.verdict)] : []),
      { text: formatCount(lot.imageCount), sort: lot.imageCount },
      lot.grainCount === null ? NOT_MEASURED : { text: formatCount(lot.grainCount), sort: lot.grainCount },
      estimateCell(lot.quantities.d50, display('length', lot.unit)),
      lot.reasons.join(' ') || describeFlags(lot.flaggedImages),
    ]),
  };
}

/** That a figure by area or volume is weak need not head the report, unless a limit is set on it. */
function withoutMinorWarning(lot: Lot): Lot {
  const central = [...HEADLINE_QUANTITIES, ...lot.checks.map((check) => check.quantity)];
  if (central.some((name) => lot.quantities[name]?.supported === false)) return lot;
  return { ...lot, warnings: lot.warnings.filter((warning) => warning !== supportWarning(lot)) };
}

function cautions({ result, lots }: Context): string[] {
  const count = (status: string): number =>
    result.images.filter((image) => statusOf(image) === status).length;
  const flagged = describeFlags({
    failed: count('failed'),
    empty: count('empty'),
    leftOut: 0,
    doubtful: count('doubtful'),
  });
  const unsaid = flagged !== '' && !result.qc?.verdict;
  const flags = `Flagged images: ${flagged}, of ${counted(result.images.length, 'image')}. See “Failures and warnings”.`;
  const all = [...(unsaid ? [flags] : []), ...runWarnings({ result, lots: lots.map(withoutMinorWarning) })];
  return firstFew(all, MOST_WARNINGS, '“Failures and warnings”');
}

export function summaryOf(context: Context): Block[] {
  const { lots } = context;
  const cards = lots.slice(0, FEW_LOTS).map((lot) => cardOf(lot, context));
  const cells = cards.flatMap((card) => card.figures.map(([, cell]) => cell));
  const few = lots.length <= FEW_LOTS;
  return present([
    reviewLine(context),
    few && { type: 'cards', cards },
    few && footnote('Under each figure is its 95% interval.', ...markKeys(cells)),
    modelCheckNotice(context.result.clustering),
    { type: 'notice', title: 'Before you rely on this', items: cautions(context) },
    !few && lotTable(context),
  ]);
}
