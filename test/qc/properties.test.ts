/** What must hold of any lot, tried on seeded random ones whose limits lie near their figures.
 * PROPERTY_RUNS sets how many, for a longer search. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { randomStream } from '../../src/numeric/random.js';
import { QUANTITIES } from '../../src/qc/quantities.js';
import { image, judged, omitting } from './lots.js';

const RUNS = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 15), endOnFailure: true };
const RANK = { fail: 0, inconclusive: 1, pass: 2 };
const LIMITED = ['d10', 'd50', 'd90Volume', 'span', 'aspect', 'hexagonShare', 'density', 'coverage'];
const UNITS = {
  length: (x) => `${x}nm`,
  number: (x) => x,
  share: (x) => `${Math.min(100, 100 * x)}%`,
  density: (x) => `${x}/um2`,
};

const plans = fc.record({
  seed: fc.nat(),
  counts: fc.array(fc.constantFrom(0, 1, 8, 60, 60, 150, 150), { minLength: 1, maxLength: 6 }),
  size: fc.constantFrom(5, 15, 40),
  between: fc.constantFrom(0, 0.05, 0.6),
  dropped: fc.constantFrom(0, 0, 3, 40),
  doubtful: fc.boolean(),
  maxFlaggedImages: fc.constantFrom('0%', '25%', '100%', '100%'),
});

function lotOf({ seed, counts, size, between, dropped, doubtful }) {
  const random = randomStream(seed, 'property');
  return counts.map((count, i) => {
    const median = size * Math.exp(between * random.normal());
    const diameters = Array.from({ length: count }, () => median * Math.exp(0.3 * random.normal()));
    const warnings = doubtful && i === 0 ? ['Noisy.'] : [];
    const made = image(`a/${i}`, diameters, { status: count > 0 ? 'ok' : 'empty', warnings });
    if (!made.sample) return made;
    made.sample.aspect = made.sample.aspect.map(() => 1 + random.gamma(1));
    made.sample.shape = made.sample.shape.map(() => random.integer(5));
    const place = () => 1000 * random.uniform();
    made.sample.landmarks = Float32Array.from(diameters.slice(0, 64).flatMap((d) => [place(), place(), d]));
    return omitting(made, dropped, { diameter: median / 3, chance: random.uniform() });
  });
}

/** A limit on each of several figures, within a few widths of an end of its interval, where verdicts turn. */
function settingsOf(plan, images) {
  const random = randomStream(plan.seed, 'limits');
  const { quantities } = judged(images).lots[0];
  const limits = LIMITED.map((name) => {
    const { value = 1, low, high } = quantities[name] ?? {};
    const limit = Math.abs(value + random.normal() * ((high ?? value) - (low ?? 0) || 1));
    return [name, { [random.integer(2) ? 'min' : 'max']: UNITS[QUANTITIES[name].kind](limit) }];
  });
  return { specification: Object.fromEntries(limits), maxFlaggedImages: plan.maxFlaggedImages };
}

function forAnyLot(check) {
  const property = fc.property(plans, (plan) => {
    const images = lotOf(plan);
    const settings = settingsOf(plan, images);
    check(images, (others) => judged(others, settings).lots[0], randomStream(plan.seed, 'change'));
  });
  fc.assert(property, RUNS);
}

const verdictsOf = ({ verdict, checks }) => [verdict, ...checks.map((check) => check.verdict)];
const pick = (images, random) => images[random.integer(images.length)];
const renamed = ({ row, sample }, more) => ({ row: { ...row, name: 'a/added', ...more }, sample });

const ADDITIONS = {
  empty: () => image('a/added', [], { status: 'empty' }),
  'empty and uncalibrated': () => image('a/added', [], { status: 'empty', pixelSizeNm: null }),
  failed: () => image('a/added', [], { status: 'failed', fieldArea: null }),
  copied: (images, random) => renamed(pick(images, random)),
  'copied into another format': (images, random) =>
    renamed(pick(images, random), { sha256: 'other', warnings: [] }),
  'all cut by the frame': () =>
    omitting(image('a/added', [], { coverage: 0.3, grainCount: 2, warnings: ['Every grain is cut.'] }), 2, {
      diameter: 400,
      reason: 'oversize',
    }),
  'all dropped': () => omitting(image('a/added', [], { status: 'empty' }), 30, { diameter: 3 }),
};

describe('any lot', () => {
  it('gets no better verdict, on any figure, from an empty, failed, copied or unmeasurable image', () => {
    forAnyLot((images, outcome, random) => {
      const before = verdictsOf(outcome(images));
      for (const [kind, make] of Object.entries(ADDITIONS)) {
        const after = verdictsOf(outcome([...images, make(images, random)]));
        expect(
          after.filter((verdict, i) => RANK[verdict] > RANK[before[i]]),
          kind,
        ).toEqual([]);
      }
    });
  });

  it('has the same figures and verdicts in any order, and under any names', () => {
    forAnyLot((images, outcome, random) => {
      const changed = random.shuffle([...images]).map(({ row, sample }, i) => ({
        row: { ...row, lot: 'other', name: `${i}`, sha256: `${i}` },
        sample,
      }));
      const [before, after] = [images, changed].map(outcome);
      expect(verdictsOf(after)).toEqual(verdictsOf(before));
      expect(endsOf(after)).toEqual(endsOf(before).map((end) => end && expect.closeTo(end, 9)));
    });
  });

  it('has the same figures in any unit of length', () => {
    const factors = { length: 250, density: 250 ** -2, number: 1, share: 1 };
    forAnyLot((images) => {
      const scaled = images.map(({ row, sample }) => ({ row: { ...row, pixelSizeNm: 250 }, sample }));
      const [before, after] = [images, scaled].map((some) => judged(some).lots[0]);
      expect(endsOf(after, factors)).toEqual(endsOf(before).map((end) => end && expect.closeTo(end, 4)));
    });
  });

  it('has intervals that are finite and hold their value, or has none', () => {
    forAnyLot((images, outcome) => {
      for (const estimate of Object.values(outcome(images).quantities)) {
        const { value, low, high, possible = estimate } = estimate;
        const rising = [possible.low, low, value, high, possible.high].filter((end) => end !== null);
        expect(rising.every(Number.isFinite)).toBe(true);
        expect(rising).toEqual(rising.toSorted((a, b) => a - b));
        expect(low === null).toBe(high === null);
      }
    });
  });
});

/** Every figure with the ends of its interval and of its possible range, each over the factor of its kind. */
function endsOf({ quantities }, factors = {}) {
  return Object.entries(quantities).flatMap(([name, { value, low, high, possible }]) =>
    [value, low, high, possible?.low ?? low, possible?.high ?? high].map(
      (end) => end && end / (factors[QUANTITIES[name].kind] ?? 1),
    ),
  );
}
