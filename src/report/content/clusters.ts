import { describeAlternative } from '../../clustering/alternative.js';
import type { Clustering } from '../../clustering/schema.js';
import { findFeature } from '../../features/registry.js';
import type { Populations } from '../../qc/schema.js';
import { formatInterval, formatNumber, listed } from '../../qc/verdict/wording.js';
import { counted, formatCount } from '../../words.js';
import { type Context, FEW_LOTS, figures, firstFew, paragraph, section } from './blocks.js';
import { featureView, heatFigures, scatterFigures } from './cluster-charts.js';
import { portraitBlocks } from './cluster-portraits.js';
import { misfitTable, modelCheckBlock, modelFails } from './model-check.js';
import { clusteringWarnings } from './problems.js';
import type { Block, Section, Table } from './types.js';

const SMALLEST_CHANCE = 0.001;
const MOST_LINES = 10;
const MOST_SEPARATORS = 5;
/** A table with a column for each cluster fits a page up to here. */
const MOST_CLUSTER_COLUMNS = 8;
/** A feature is named as telling clusters apart when at least this share of its variance lies between them. */
const TELLING = 0.5;

/** A probability that is never rounded to certainty. */
export function formatChance(probability: number): string {
  if (probability < SMALLEST_CHANCE) return '<0.1%';
  return probability > 1 - SMALLEST_CHANCE ? '>99.9%' : `${(100 * probability).toFixed(1)}%`;
}

export function formatMisplaced(images: number): string {
  return images < 0.05 ? 'fewer than 0.1' : images.toFixed(1);
}

function errorSentence(clustering: Clustering, populations: Populations): string {
  const { expectedError, expectedErrorStandardError: standardError, exact, labels, modelCheck } = clustering;
  if (expectedError === null || populations.expectedMisplaced === null) {
    return `The method “${clustering.method}” gives no expected error.`;
  }
  const count = formatMisplaced(populations.expectedMisplaced);
  const how = exact
    ? 'computed exactly'
    : `estimated by sampling${standardError ? `, standard error ${Number((100 * standardError).toPrecision(1))} points` : ''}`;
  const trust =
    modelCheck?.plausible === false ? ' That holds only under the model, and is not to be trusted here.' : '';
  return `Expected to be misplaced: ${count} of ${counted(labels.length, 'image')} (${formatChance(expectedError)}, ${how}).${trust}`;
}

function alternativeSentence(clustering: Clustering): string {
  const { alternative } = clustering;
  if (!alternative) return '';
  const grouping = describeAlternative(clustering, alternative.labels);
  return `The number of clusters is unsure. Next most likely (${formatChance(alternative.probability)}): ${grouping}.`;
}

function separatorSentence({ separators }: Populations): string {
  if (separators.length === 0) return '';
  const telling = separators.filter(({ explained }) => explained >= TELLING).slice(0, 3);
  const words = (telling.length > 0 ? telling : separators.slice(0, 1)).map(
    ({ feature }) => findFeature(feature)?.label ?? feature,
  );
  return telling.length > 0
    ? `What tells the clusters apart: ${listed(words)}.`
    : `No one feature tells the clusters apart; ${words[0]} does most.`;
}

function separatorTable({ separators }: Populations, context: Context): Table {
  const clusters =
    separators[0]?.means.slice(0, MOST_CLUSTER_COLUMNS).map((_, i) => `Cluster ${i + 1}`) ?? [];
  return {
    type: 'table',
    caption: 'Mean features of each cluster',
    columns: [
      { title: 'Feature' },
      ...[...clusters, 'Variance between clusters'].map((title) => ({ title, kind: 'number' as const })),
    ],
    rows: separators.slice(0, MOST_SEPARATORS).map(({ feature, explained, means }) => {
      const { label, show } = featureView(feature, context);
      return [
        label,
        ...means.slice(0, MOST_CLUSTER_COLUMNS).map(show).map(formatNumber),
        formatChance(explained),
      ];
    }),
  };
}

function clusterTable({ sizes, labels, items, outliers }: Clustering): Table {
  const apart = new Set(outliers?.map(({ item }) => item));
  return {
    type: 'table',
    caption: 'What each cluster holds',
    columns: [{ title: 'Cluster' }, { title: 'Images', kind: 'number' }, { title: 'Which', kind: 'prose' }],
    rows: sizes.map((size, index) => [
      String(index + 1),
      formatCount(size),
      listed(
        items
          .filter((_, row) => labels[row] === index + 1)
          .map((item) => (apart.has(item) ? `${item} (outlier)` : item)),
        MOST_LINES,
      ),
    ]),
  };
}

function membershipTable({ lots }: Populations): Table {
  const columns = [
    { title: 'Lot' },
    { title: 'Population' },
    { title: 'Images in each cluster', kind: 'prose' as const },
  ];
  const rows = lots.map(({ lot, population, clusterSizes }) => [
    lot,
    population,
    clusterSizes
      .flatMap((size, i) => (size > 0 ? [`${formatCount(size)} in cluster ${i + 1}`] : []))
      .join(', '),
  ]);
  return { type: 'table', caption: 'Lots and clusters', columns, rows, fullCopy: 'result.json' };
}

function modelFacts({ model, method, clusterCounts, parameters = [] }: Clustering): Block {
  const counts = clusterCounts
    ?.filter(({ probability }) => probability >= SMALLEST_CHANCE)
    .map(({ count, probability }) => `${count} with probability ${formatChance(probability)}`)
    .join('; ');
  const posteriors = parameters.map(({ name, mean, low, high }): [string, string] => {
    const { value, range } = formatInterval({ value: mean, low, high }, { symbol: '', factor: 1 });
    return [`Parameter ${name}`, `${value} (95% posterior interval ${range})`];
  });
  return {
    type: 'facts',
    facts: [
      ['Model and method', `${model}; ${method}`],
      ['Number of clusters', counts ?? 'Set beforehand'],
      ...posteriors,
    ],
  };
}

export function clusterSection(context: Context): Section {
  const { clustering, clusteringMessage, qc } = context.result;
  const populations = qc?.populations;
  if (!clustering || !populations) {
    const why = clustering ? '' : `The images were not clustered. ${clusteringMessage ?? ''}`;
    return section('clusters', 'Clusters', [
      paragraph(why),
      figures([...scatterFigures(context), ...(clustering ? heatFigures(clustering) : [])]),
    ]);
  }
  if (clustering.labels.length === 1) {
    return section('clusters', 'Clusters', [
      paragraph('One image is too few to cluster, or to tell whether its lot is a mixture.'),
      modelFails(clustering) && modelCheckBlock(clustering),
    ]);
  }
  const notable = populations.lots.filter(
    ({ population }) => populations.lots.length <= FEW_LOTS || population === 'mixture',
  );
  const strays = populations.strays.map(
    ({ image, lot, resembles }) =>
      `${image} is in “${lot}”, but clusters with ${listed(
        resembles.map((name) => `“${name}”`),
        3,
      )}.`,
  );
  const messages = notable.map(({ message }) => message);
  const findings = [
    ...firstFew(messages, MOST_LINES, 'the table'),
    ...firstFew(strays, MOST_LINES, 'result.json'),
    strays.length === 0 && populations.lots.length > 1 ? 'No image seems to belong to another lot.' : '',
    separatorSentence(populations),
  ];
  const failed = modelFails(clustering);
  return section('clusters', 'Clusters', [
    failed && modelCheckBlock(clustering),
    { type: 'list', items: findings.filter(Boolean) },
    !failed && modelCheckBlock(clustering),
    paragraph(errorSentence(clustering, populations)),
    paragraph(alternativeSentence(clustering)),
    { type: 'notice', title: 'About the clusters', items: clusteringWarnings(clustering) },
    ...portraitBlocks(context),
    figures([...scatterFigures(context), ...heatFigures(clustering)]),
    clustering.sizes.length > 1 && clusterTable(clustering),
    misfitTable(clustering),
    populations.lots.length > FEW_LOTS && membershipTable(populations),
    separatorTable(populations, context),
    modelFacts(clustering),
  ]);
}
