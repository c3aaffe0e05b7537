import jStat from 'jstat';
import { describe, expect, it } from 'vitest';
import { labelPrior } from '../../../src/clustering/label-prior.js';
import { subGrid } from '../../../src/clustering/robust/grid.js';
import { judgeFor } from '../../../src/clustering/robust/judge.js';
import { errorTable, robustState } from '../../../src/clustering/robust/choose.js';
import { posteriorOf } from '../../../src/clustering/solve.js';
import { discreteLikelihood } from '../../../src/models/discrete/prior.js';
import { paperPrior } from '../../../src/models/discrete/tgrain-paper.js';
import type { DiscretePrior } from '../../../src/models/types.js';
import { randomStream } from '../../../src/numeric/random.js';
import { sum } from '../../../src/numeric/statistics.js';

/** In each state the two classes are unit Gaussians, 3 apart along a direction given in degrees. */
function compass(angles: number[], weights = angles.map(() => 1)): DiscretePrior {
  const states = angles.map((angle, i) => ({
    parameters: [angle],
    logPrior: Math.log(weights[i]),
    classes: [-1.5, 1.5].map((reach) => ({
      mean: [Math.cos, Math.sin].map((part) => reach * part((angle * Math.PI) / 180)),
      covariance: [
        [1, 0],
        [0, 1],
      ],
    })),
  }));
  return { parameterNames: ['angle'], states };
}

describe('the error table', () => {
  it('tends to Φ(−1.5·cos of the angle between the states) for large sets', () => {
    const angles = [0, 30, 60];
    const { errors } = errorTable(compass(angles), { items: 400, seed: 1, sets: 30 });
    angles.forEach((assumed, c) =>
      angles.forEach((actual, s) => {
        const expected = jStat.normal.cdf(-1.5 * Math.cos(((assumed - actual) * Math.PI) / 180), 0, 1);
        expect(Math.abs(errors[c][s] - expected)).toBeLessThan(0.012);
      }),
    );
  });

  it.each([[[4, 4]], [[5, 2]]])(
    'runs the exact Bayes clusterer of each state on small sets of sizes %j',
    (sizes) => {
      const random = randomStream(1);
      const [actual, assumed] = [compass([0]), compass([50])];
      for (let set = 0; set < 30; set++) {
        const rows = Array.from({ length: sum(sizes) }, () => [0.5 * random.normal(), 0.5 * random.normal()]);
        const [[truePosterior, trueDensities], [posterior, densities]] = [actual, assumed].map((prior) => {
          const likelihood = discreteLikelihood(prior, rows);
          const logs = prior.states[0].classes.map(({ mean }) =>
            rows.map(([x, y]) => -((x - mean[0]) ** 2 + (y - mean[1]) ** 2) / 2),
          );
          return [posteriorOf(likelihood, labelPrior(likelihood, { sizes }), {}), logs] as const;
        });
        expect(judgeFor(sizes)([], trueDensities)(densities)).toBeCloseTo(
          truePosterior.errorOf(posterior.bayes()).expectedError,
          9,
        );
      }
    },
  );
});

it.each([10, 60])('for %i items, MCBR follows the prior and minimax takes the middle', (items) => {
  const prior = compass([0, 40, 80], [0.96, 0.02, 0.02]);
  expect(robustState('mcbr', prior, { items, seed: 1 }).state.parameters).toEqual([0]);
  const { state, message } = robustState('minimax', prior, { items, seed: 1 });
  expect(state.parameters).toEqual([40]);
  expect(message).toContain('angle = 40');
});

it("the sub-grid of the paper's prior keeps every θ, the extremes of ρ, and all the mass", () => {
  const { states, weights } = subGrid(paperPrior());
  const [rhos, thetas] = [0, 1].map((j) => [...new Set(states.map((state) => state.parameters[j]))]);
  expect([states.length, rhos.length, thetas.length]).toEqual([50, 5, 10]);
  expect(Math.min(...rhos)).toBeCloseTo(0.45, 12);
  expect(Math.max(...rhos)).toBeCloseTo(0.55, 12);
  states.forEach(({ parameters: [rho] }, i) =>
    expect(weights[i]).toBeCloseTo(Math.abs(rho - 0.5) > 0.04 ? 1 / 80 : 1 / 40, 3),
  );
});
