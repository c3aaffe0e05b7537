/** Objects that were seen and not measured. The figures are worked out again as if they were grains. */
import { countsOf, recordOf } from '../../collections.js';
import type { Omission } from '../../grains/image-sample.js';
import { MEAN_NAMES, MEANS } from '../../grains/measures/registry.js';
import { sum } from '../../numeric/statistics.js';
import { areaOf } from '../../raster/regions.js';
import { counted, formatCount } from '../../words.js';
import type { Pooler } from '../estimates/pool.js';
import type { Field, LotField } from '../members.js';
import { QUANTITY_NAMES } from '../quantities.js';
import { listed } from '../verdict/wording.js';
import { type Doubt, type DoubtedFigures, envelope } from './types.js';
import { widenedAverages } from './unresolved.js';

/** On average the frame leaves half of the area of a grain that it cuts. */
const CUT_DIAMETER_FACTOR = Math.SQRT2;

const TOO_LARGE = { are: 'too large for the field', remedy: 'Use a lower magnification.' };
const TRY_FLOOR = 'If they are grains, lower segment.minDiameter or use a higher magnification.';
const CHECK_OVERLAY = 'Check the overlays, and try the other segment.method if they are grains.';
const WORDS: Record<Omission['reason'], { are: string; remedy: string }> = {
  small: { are: 'dropped as specks', remedy: TRY_FLOOR },
  faint: { are: 'dropped as too faint', remedy: 'If they are grains, lower segment.minEdge.' },
  unlikely: { are: 'dropped as unlikely to be grains', remedy: CHECK_OVERLAY },
  within: { are: 'lying within other grains', remedy: CHECK_OVERLAY },
  setting: {
    are: 'under the floor set in the pipeline',
    remedy:
      'If they are grains, lower segment.minDiameter or minEdge; if not, set qc.ignoreBelowFloor: true.',
  },
  cut: TOO_LARGE,
  oversize: TOO_LARGE,
};

const isCut = ({ reason }: Omission): boolean => reason === 'cut' || reason === 'oversize';

/** The largest grain that was seen whole and weighted in full. The edge weights stand for cut grains up to its size. */
function largestWeighted(fields: readonly Field[]): number {
  let largest = 0;
  for (const { sample, scale } of fields) {
    for (const diameter of sample?.diameter ?? [])
      if (diameter * scale > largest && !sample?.capped?.includes(diameter)) largest = diameter * scale;
  }
  return largest;
}

/** The fields, each with only those of its omissions that the figures make no allowance for. */
export function withUnaccounted(fields: readonly LotField[], ignoreBelowFloor: boolean): LotField[] {
  const largest = largestWeighted(fields);
  return fields.map((field) => ({
    ...field,
    omissions: field.omissions.filter(({ reason, diameter }) =>
      reason === 'cut' ? diameter * field.scale > largest : !(reason === 'setting' && ignoreBelowFloor),
    ),
  }));
}

/** Each omission becomes a round grain that weighs its chance. Only sizes and amounts can be read from the result. */
function asGrains(field: LotField, omissions: readonly Omission[]): Field {
  if (omissions.length === 0) return field;
  const { sample, scale, area, coverage } = field;
  const extended = (own: Float32Array | undefined, valueOf: (omission: Omission) => number): Float32Array =>
    Float32Array.from([...(own ?? []), ...omissions.map(valueOf)]);
  const sizes = (own: Float32Array | undefined): Float32Array =>
    extended(own, (one) => one.diameter * (isCut(one) ? CUT_DIAMETER_FACTOR : 1));
  const count = (sample?.weight.length ?? 0) + omissions.length;
  const uncovered = omissions.filter((omission) => !isCut(omission) && omission.reason !== 'within');
  const gained = sum(uncovered.map(({ diameter, chance }) => chance * areaOf(diameter * scale))) / area;
  return {
    ...field,
    coverage: Math.min(1, coverage + gained),
    sample: {
      ...recordOf(MEAN_NAMES, (name) =>
        MEANS[name].kind === 'length' ? sizes(sample?.[name]) : new Float32Array(count),
      ),
      shape: new Uint8Array(count),
      diameter: sizes(sample?.diameter),
      weight: extended(sample?.weight, ({ chance }) => chance),
    },
  };
}

/** Fine and coarse objects pull a percentile opposite ways, so each kind is also tried without the other. */
function readingsOf(fields: readonly LotField[], median: number): Field[][] {
  const taking = (takes: (diameter: number) => boolean): Omission[][] =>
    fields.map(({ omissions, scale }) => omissions.filter(({ diameter }) => takes(diameter * scale)));
  const halves = [taking((diameter) => diameter < median), taking((diameter) => diameter >= median)];
  const isMixed = halves.every((half) => half.some((omissions) => omissions.length > 0));
  return [taking(() => true), ...(isMixed ? halves : [])].map((taken) =>
    fields.map((field, i) => asGrains(field, taken[i])),
  );
}

/** "128 objects dropped as specks and 2 too large for the field", the commonest first. */
export function describeOmissions(omissions: readonly Omission[]): string {
  const counts = [...countsOf(omissions.map(({ reason }) => WORDS[reason].are))];
  counts.sort(([one, a], [other, b]) => b - a || (one < other ? -1 : 1));
  return listed(counts.map(([are, n], i) => `${i === 0 ? counted(n, 'object') : formatCount(n)} ${are}`));
}

/** Null when nothing was left out. `fields` are those that `withUnaccounted` gives. */
export function omittedDoubt(
  figures: DoubtedFigures,
  fields: readonly LotField[],
  pool: Pooler,
): Doubt | null {
  const omissions = fields.flatMap((field) => field.omissions);
  if (omissions.length === 0) return null;
  const readings = readingsOf(fields, figures.d50?.value ?? 0).map((some) => pool(some).quantities);
  const doubted = widenedAverages(figures, fields, sum(omissions.map(({ chance }) => chance)));
  for (const name of QUANTITY_NAMES) {
    const own = figures[name];
    if (!own || doubted[name]) continue;
    doubted[name] = envelope(
      own,
      readings.map((reading) => reading[name]),
    );
  }
  const remedies = [...countsOf(omissions.map(({ reason }) => WORDS[reason].remedy))];
  const [[remedy]] = remedies.sort(([one, a], [other, b]) => b - a || (one < other ? -1 : 1));
  return {
    figures: doubted,
    effect: 'withholds',
    condition: () => `with the ${describeOmissions(omissions)}`,
    remedy,
  };
}
