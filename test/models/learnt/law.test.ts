import { describe, expect, it } from 'vitest';
import { evenSteps } from '../../../src/emulsion/variables.js';
import { checkStateCount, type ClassImages, learnClasses } from '../../../src/models/learnt/recipe.js';
import { learntPrior } from '../../../src/models/learnt/law.js';
import { type Random, randomStream } from '../../../src/numeric/random.js';

const DIMENSIONS = [
  { name: 'a', continuous: true, values: [10, 14] },
  { name: 'b', continuous: false, values: [0, 1] },
];

function learn(count: number, draw: (a: number, b: number, random: Random) => number[]) {
  const random = randomStream(1);
  const states = evenSteps(10, 14, count).map((a) => [a, random.integer(2)]);
  const images: ClassImages = { states, rows: states.map(([a, b]) => draw(a, b, random)) };
  const { parameters, laws, warnings } = learnClasses(DIMENSIONS, [images], random);
  return { parameters, warnings, states: learntPrior(parameters, laws).states };
}

describe('a law learnt by simulation', () => {
  it('recovers curved means, a changing spread and the correlation, in every state', () => {
    const meanAt = (a: number, b: number) => [(a - 12) ** 3 + b * a, 5 * Math.log(a)];
    const sdAt = (a: number) => [Math.exp((a - 12) / 2), 0.5];
    const { states, warnings } = learn(4000, (a, b, random) => {
      const shared = random.normal();
      return [shared, 0.6 * shared + 0.8 * random.normal()].map(
        (score, f) => meanAt(a, b)[f] + sdAt(a)[f] * score,
      );
    });
    expect(warnings).toEqual([]);
    expect(states.reduce((total, { logPrior }) => total + Math.exp(logPrior), 0)).toBeCloseTo(1, 10);
    for (const { parameters, classes } of states) {
      const [a, b] = parameters;
      const { mean, covariance } = classes[0];
      sdAt(a).forEach((sd, f) => {
        expect(Math.abs(mean[f] - meanAt(a, b)[f]) / sd).toBeLessThan(0.3);
        expect(Math.abs(Math.sqrt(covariance[f][f]) / sd - 1)).toBeLessThan(0.12);
      });
      expect(Math.abs(covariance[0][1] / Math.sqrt(covariance[0][0] * covariance[1][1]) - 0.6)).toBeLessThan(
        0.04,
      );
    }
  });

  it('cuts a range more finely when the images tell its values apart more sharply', () => {
    const steps = [1, 0.1].map(
      (sd) => learn(500, (a, _, random) => [a + sd * random.normal()]).parameters[0].values,
    );
    expect(steps[0].length).toBeGreaterThan(10);
    expect(steps[1].length).toBeGreaterThan(5 * steps[0].length);
    expect([steps[1][0], steps[1].at(-1)]).toEqual([10, 14]);
  });

  it('leaves room for the rare departures of a feature that is nearly always the same', () => {
    const { states } = learn(500, (a, _, random) => [a + random.normal(), Number(random.uniform() < 0.01)]);
    for (const { classes } of states) expect(1 / Math.sqrt(classes[0].covariance[1][1])).toBeLessThan(4);
  });

  it('warns when the features are far from Gaussian', () => {
    const { warnings } = learn(2000, (_a, _b, random) => {
      const scale = random.uniform() < 0.15 ? 6 : 1;
      return [0, 1, 2, 3].map(() => scale * random.normal());
    });
    expect(warnings).toEqual([expect.stringMatching(/far from Gaussian/)]);
  });

  it('refuses a grid of too many states', () => {
    const fine = { name: 'a', continuous: false, values: evenSteps(0, 1, 1000) };
    expect(() => checkStateCount([fine, fine])).toThrow(/1,000,000 states/);
  });
});
