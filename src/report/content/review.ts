/** What a person changed, and what that did to the result. */
import { grouped } from '../../collections.js';
import { sum } from '../../numeric/statistics.js';
import type { QuantityName } from '../../qc/quantities.js';
import type { Lot, Verdict } from '../../qc/schema.js';
import { formatLimits, labelOf, listed } from '../../qc/verdict/wording.js';
import type { CorrectionRecord, ResultReview } from '../../result/review.js';
import type { Result } from '../../result/schema.js';
import { isEdit } from '../../review/edits/history.js';
import { CORRECTION_WORDS, describeCorrection, formatTime } from '../../review/edits/words.js';
import { counted, formatCount } from '../../words.js';
import { type Context, estimateCell, footnote, markKeys, NOT_MEASURED, paragraph } from './blocks.js';
import { section, SHORT_TABLE, unitFor, verdictCell } from './blocks.js';
import type { Block, Cell, Section, Table } from './types.js';

type LotBefore = ResultReview['before'][number];
type ImageCorrection = CorrectionRecord & { image: string };

const SETTING_WORDS = {
  read: 'the scale set',
  segment: 'the method set',
  measure: 'a filter set',
  qc: 'limits set',
};
const UNLIMITED: QuantityName[] = ['d10', 'd50', 'd90'];

function correctionsIn({ images }: Result): ImageCorrection[] {
  return images.flatMap(
    ({ name, review }) => review?.corrections.map((one) => ({ ...one, image: name })) ?? [],
  );
}

const imagesIn = (corrections: readonly ImageCorrection[]): number =>
  new Set(corrections.map(({ image }) => image)).size;
const grainsIn = (corrections: readonly ImageCorrection[]): number =>
  sum(corrections.map(({ grains }) => grains));

function reviewers(result: Result): string[] {
  return [
    ...new Set([...correctionsIn(result), ...(result.review?.setup ?? [])].map(({ operator }) => operator)),
  ];
}

function lotPairs({ result, lots }: Context): [LotBefore, Lot][] {
  const byName = new Map(result.review?.before.map((before) => [before.name, before]));
  return lots.flatMap((lot): [LotBefore, Lot][] => {
    const before = byName.get(lot.name);
    return before ? [[before, lot]] : [];
  });
}

/** For the banner; empty when every verdict is the one that the program gave unaided. */
export function changedVerdicts(context: Context): string {
  const changes = lotPairs(context)
    .filter(([before, after]) => before.verdict !== after.verdict)
    .map(([before, after]) => `${after.name} from ${before.verdict ?? 'none'} to ${after.verdict}`);
  return changes.length > 0 ? ` Corrections by hand changed the verdict of ${listed(changes, 3)}.` : '';
}

/** The review in one sentence, under the banner. */
export function reviewLine({ result }: Context): Block | false {
  const who = reviewers(result);
  if (who.length === 0) return false;
  const edits = correctionsIn(result).filter(isEdit);
  const count = (key: 'leftOut' | 'checkedBy'): number =>
    result.images.filter(({ review }) => review?.[key]).length;
  const keys = result.review?.setup.flatMap(({ settings }) => settings) ?? [];
  const done = [
    edits.length > 0 &&
      `${counted(grainsIn(edits), 'grain')} changed in ${counted(imagesIn(edits), 'image')}`,
    count('leftOut') > 0 && `${counted(count('leftOut'), 'image')} left out`,
    count('checkedBy') > 0 && `${counted(count('checkedBy'), 'image')} accepted as checked`,
    ...Object.entries(SETTING_WORDS).map(
      ([stage, words]) => keys.some((key) => key.startsWith(stage)) && words,
    ),
  ].filter((one) => one !== false);
  return paragraph(
    `Reviewed by ${listed(who)}${done.length > 0 ? `: ${listed(done, Infinity)}` : ''}. See “Review”.`,
  );
}

function figureRows([before, after]: [LotBefore, Lot], { display }: Context): Cell[][] {
  const verdict = (one: Verdict | null | undefined): Cell => (one ? verdictCell(one) : NOT_MEASURED);
  const names = after.checks.length > 0 ? after.checks.map(({ quantity }) => quantity) : UNLIMITED;
  const rows = names.map((name) => {
    const checkOf = ({ checks }: LotBefore): Lot['checks'][number] | undefined =>
      checks.find(({ quantity }) => quantity === name);
    const check = checkOf(after);
    const cells = [before, after].flatMap((lot) => [
      estimateCell(lot.quantities[name], unitFor(display, name, lot.unit), check && [check.min, check.max]),
      ...(check ? [verdict(checkOf(lot)?.verdict)] : []),
    ]);
    const limits = check ? [formatLimits(check, unitFor(display, name, after.unit))] : [];
    return [after.name, labelOf(name, after.quantities[name]), ...cells, ...limits];
  });
  if (after.checks.length === 0) return rows;
  const whole = [before, after].flatMap((lot) => [
    counted(lot.grainCount ?? 0, 'grain'),
    verdict(lot.verdict),
  ]);
  return [...rows, [after.name, { text: 'The whole lot', strong: true }, ...whole, '']];
}

function beforeAndAfter(context: Context): Table {
  const judged = context.lots.some(({ checks }) => checks.length > 0);
  return {
    type: 'table',
    caption: 'Figures before and after the corrections, under the same settings',
    columns: [
      { title: 'Lot' },
      { title: 'Quantity', kind: 'prose' },
      ...['Before', 'After'].flatMap((title) => [
        { title, kind: 'number' as const },
        ...(judged ? [{ title: `Verdict ${title.toLowerCase()}` }] : []),
      ]),
      ...(judged ? [{ title: 'Limits', kind: 'number' as const }] : []),
    ],
    rows: lotPairs(context).flatMap((pair) => figureRows(pair, context)),
  };
}

function totals(corrections: readonly ImageCorrection[]): Table {
  const applied = corrections.filter(({ lapse, grains }) => !lapse || grains > 0);
  const groups = [...grouped(applied.map((one) => [`${one.kind}/${one.reason}`, one])).values()];
  const order = Object.keys(CORRECTION_WORDS);
  groups.sort(([a], [b]) => order.indexOf(a.kind) - order.indexOf(b.kind));
  return {
    type: 'table',
    caption: 'What was done',
    fullCopy: groups.length > SHORT_TABLE ? 'review.json' : undefined,
    columns: [
      { title: 'Correction' },
      { title: 'Grains', kind: 'number' },
      { title: 'Images', kind: 'number' },
      { title: 'Why', kind: 'prose' },
    ],
    rows: groups.map((group) => [
      CORRECTION_WORDS[group[0].kind],
      isEdit(group[0]) ? formatCount(grainsIn(group)) : NOT_MEASURED,
      formatCount(imagesIn(group)),
      group[0].reason ?? NOT_MEASURED,
    ]),
  };
}

function byImage({ images }: Result): Table {
  const rows = images.flatMap(({ name, review }) => {
    if (!review) return [];
    const { corrections, liftedWarnings, leftOut } = review;
    const kinds = grouped(
      corrections.flatMap((one) => (one.lapse && one.grains === 0 ? [] : [[one.kind, one] as const])),
    );
    const sentences = [
      ...Array.from(
        kinds,
        ([kind, some]) => `${describeCorrection({ kind, grains: sum(some.map(({ grains }) => grains)) })}.`,
      ),
      ...(leftOut ? [`Why: ${leftOut}`] : []),
      ...(liftedWarnings.length > 0 ? [`Doubts lifted: “${liftedWarnings.join(' ')}”`] : []),
    ];
    const who = listed([...new Set(corrections.map(({ operator }) => operator))]);
    const last = formatTime(corrections.at(-1)?.time ?? '');
    return [[name, { text: who, note: last }, sentences.join(' ') || 'Nothing applies.']];
  });
  return {
    type: 'table',
    caption: 'Each reviewed image',
    fullCopy: rows.length > SHORT_TABLE ? 'result.json' : undefined,
    columns: [{ title: 'Image' }, { title: 'Who, and when last' }, { title: 'What', kind: 'prose' }],
    rows,
  };
}

function lapses(corrections: readonly ImageCorrection[], { unmatched }: ResultReview): Table {
  const rows = [
    ...corrections.flatMap(({ image, kind, lapse }) =>
      lapse ? [[image, CORRECTION_WORDS[kind], lapse]] : [],
    ),
    ...unmatched.map(({ name, corrections }) => [
      name,
      counted(corrections, 'correction'),
      'No input has the content that they were made on.',
    ]),
  ];
  return {
    type: 'table',
    caption: 'Corrections that no longer apply. They stay in review.json',
    fullCopy: rows.length > SHORT_TABLE ? 'result.json' : undefined,
    columns: [{ title: 'Image' }, { title: 'Correction' }, { title: 'Why not', kind: 'prose' }],
    rows,
  };
}

export function reviewSection(context: Context): Section {
  const { result } = context;
  const { review } = result;
  if (!review) return section('review', 'Review', []);
  const corrections = correctionsIn(result);
  const figures = beforeAndAfter(context);
  const setup = review.setup.map(
    ({ operator, time, settings }) => `${operator} set ${listed(settings, Infinity)} on ${formatTime(time)}.`,
  );
  return section('review', 'Review', [
    figures,
    footnote(...markKeys(figures.rows.flat())),
    totals(corrections),
    byImage(result),
    lapses(corrections, review),
    { type: 'list', items: setup },
    footnote(`From revision ${review.revision} of ${review.path}. Names are as the reviewers typed them.`),
  ]);
}
