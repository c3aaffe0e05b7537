import { QUANTITIES } from '../../qc/quantities.js';
import type { Lot, Verdict } from '../../qc/schema.js';
import { describeFlags } from '../../qc/verdict.js';
import { counted, formatCount, listed } from '../../qc/wording.js';
import {
  estimateCell,
  FEW_LOTS,
  firstFew,
  footnote,
  NOT_MEASURED,
  present,
  unitFor,
  VERDICT_WORDS,
  verdictCell,
  worstFirst,
  type Context,
} from './blocks.js';
import { lotWarnings } from './problems.js';
import type { Block, Card, ReportContent, Table } from './types.js';

/** More would push the evidence off the first page. */
const MOST_WARNINGS = 4;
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
  return `Against the specification, ${clauses.join('; ')}.`;
}

function findings({ result, lots, display }: Context): ReportContent['banner'] {
  const measured = result.images.filter((image) => image.status === 'ok').length;
  if (measured === 0)
    return { tone: 'inconclusive', headline: 'Nothing measured', detail: 'No image gave any grains.' };
  if (!result.qc) {
    const detail = `${counted(measured, 'image')} measured, but there are no lot figures and no verdict.`;
    return { tone: 'inconclusive', headline: 'Not judged', detail };
  }
  const grains = lots.reduce((count, lot) => count + (lot.grainCount ?? 0), 0);
  const groups = new Set(result.clustering?.labels).size;
  const weighed = result.clustering?.clusterCounts !== undefined;
  const doubt =
    result.clustering?.modelCheck?.plausible === false ? ', by a model that does not fit them' : '';
  const median = lots.length === 1 ? lots[0].quantities.d50 : undefined;
  const images = counted(measured, 'image') + (lots.length > 1 ? ` of ${lots.length} lots` : '');
  const amount = grains > 0 ? `${counted(grains, 'whole grain')} in ${images}` : `${images} measured`;
  const sentences = [
    median && `${amount}.`,
    groups > 0 &&
      measured > 1 &&
      `The images ${weighed ? 'form' : 'were put in'} ${groups === 1 ? 'one cluster' : `${groups} clusters`}${doubt}.`,
    'No verdict is given, because no specification was applied.',
  ];
  return {
    tone: 'neutral',
    headline: median
      ? `D50 by number: ${estimateCell(median, display('length', lots[0].unit)).text}`
      : amount,
    detail: sentences.filter(Boolean).join(' '),
  };
}

export function bannerOf(context: Context): ReportContent['banner'] {
  const verdict = context.result.qc?.verdict;
  if (!verdict) return findings(context);
  const reserved = verdict === 'pass' && context.lots.some((lot) => lot.reasons.length > 0);
  const headline = VERDICT_WORDS[verdict] + (reserved ? ', with reservations' : '');
  return { tone: verdict, headline, detail: verdictDetail(context.lots) };
}

function basisOf(lot: Lot): string {
  const flags = describeFlags(lot.flaggedImages);
  const grains = lot.grainCount === null ? '' : `, ${counted(lot.grainCount, 'whole grain')}`;
  return `${counted(lot.imageCount, 'image')}${flags && ` (${flags})`}${grains}.`;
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
      estimateCell(lot.quantities[name], unitFor(display, name, lot.unit)).text,
    ]),
    lines: [met, ...lot.reasons, basisOf(lot) + makeUp].filter((line) => line !== false),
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

function cautions({ result, lots }: Context): string[] {
  const flagged = result.images.filter((image) => image.status !== 'ok' || image.warnings.length > 0).length;
  const unsaid = flagged > 0 && !result.qc?.verdict;
  const all = [
    ...(result.qc?.warnings ?? []),
    ...(unsaid
      ? [
          `Failed, empty or doubtful: ${flagged} of ${counted(result.images.length, 'image')}. Each is named under “Failures and warnings”.`,
        ]
      : []),
    ...result.warnings,
    ...lotWarnings(lots),
  ];
  return firstFew([...new Set(all)], MOST_WARNINGS, '“Failures and warnings”');
}

export function summaryOf(context: Context): Block[] {
  const { lots } = context;
  const weak = lots.some((lot) =>
    HEADLINE_QUANTITIES.some((name) => lot.quantities[name]?.supported === false),
  );
  const few = lots.length <= FEW_LOTS;
  return present([
    few && { type: 'cards', cards: lots.map((lot) => cardOf(lot, context)) },
    few && weak && footnote('† Too few grains support this figure.'),
    { type: 'notice', title: 'Before you rely on this', items: cautions(context) },
    !few && lotTable(context),
  ]);
}
