import { evenSteps } from '../../emulsion/variables.js';
import type { DiscretePrior, Model } from '../types.js';
import { asymptoticLaw } from './law.js';
import { discretePriorModel } from './prior.js';

const GRAINS = 1000;
/** The two classes' gamma scales add up to this. */
const SCALE_TOTAL = 3.75;

/** x weighs grains by r³ and r⁴, so one large grain throws it far outside the asymptotic Gaussian. */
const TAIL_DEGREES = 4;

let prior: DiscretePrior | undefined;

/** The paper's uncertainty class: 500 triangle shares ρ by 10 size scales θ, all equally likely. */
export function paperPrior(): DiscretePrior {
  const [rhos, thetas] = [evenSteps(0.45, 0.55, 500), evenSteps(1.75, 2, 10)];
  return (prior ??= {
    parameterNames: ['rho', 'theta'],
    states: thetas.flatMap((theta) =>
      rhos.map((rho) => ({
        parameters: [rho, theta],
        logPrior: -Math.log(rhos.length * thetas.length),
        classes: [
          asymptoticLaw({ shares: [rho, 1 - rho], gammaShapes: [1.95, 1.97], beta: theta, grains: GRAINS }),
          asymptoticLaw({
            shares: [1 - rho, rho],
            gammaShapes: [1.97, 1.95],
            beta: SCALE_TOTAL - theta,
            grains: GRAINS,
          }),
        ],
      })),
    ),
  });
}

/** The paper's model of its T-grain emulsions, on the features x = M⁻¹z. */
export function tgrainPaperModel(): Model {
  return discretePriorModel({
    name: 'tgrain-paper',
    columns: ['x11', 'x21', 'x12', 'x22'],
    prior: paperPrior(),
    tailDegrees: TAIL_DEGREES,
  });
}
