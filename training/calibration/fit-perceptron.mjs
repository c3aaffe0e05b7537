/** Fits a perceptron of src/segmentation/confidence by Adam on the weighted cross-entropy. */
import { randomStream } from '../../dist/numeric/random.js';
import { mean, variance } from '../../dist/numeric/statistics.js';
import { chanceOf, measureIn, standardised } from '../../dist/segmentation/confidence/perceptron.js';

const BATCH = 64;
const RATE = 0.01;
const rounded = (value) => Number(value.toPrecision(4));

/** Draws examples in proportion to their weights. */
function sampler(examples, random) {
  let total = 0;
  const upTo = Float64Array.from(examples, ({ weight }) => (total += weight));
  return () => {
    const target = random.uniform() * total;
    let [low, high] = [0, upTo.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (upTo[middle] < target) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** `weights` holds the hidden rows and then the output row; `row` starts with a 1 for the bias. */
function addGradient(gradient, weights, row, target, units) {
  const [size, output] = [row.length, units.length * row.length];
  let logOdds = 0;
  for (let i = 0; i < size; i++) logOdds += weights[output + i] * row[i];
  for (let unit = 0; unit < units.length; unit++) {
    let total = 0;
    for (let i = 0; i < size; i++) total += weights[unit * size + i] * row[i];
    units[unit] = Math.max(0, total);
    logOdds += weights[output + size + unit] * units[unit];
  }
  const error = (chanceOf(logOdds) - target) / BATCH;
  for (let i = 0; i < size; i++) gradient[output + i] += error * row[i];
  for (let unit = 0; unit < units.length; unit++) {
    if (units[unit] === 0) continue;
    gradient[output + size + unit] += error * units[unit];
    const back = error * weights[output + size + unit];
    for (let i = 0; i < size; i++) gradient[unit * size + i] += back * row[i];
  }
}

function descend(examples, rows, { hiddenUnits, ridge, steps }, random) {
  const size = rows[0].length;
  const weights = Float64Array.from(
    { length: (hiddenUnits + 1) * size + hiddenUnits },
    () => 0.15 * random.normal(),
  );
  const [gradient, drift, spread] = [0, 0, 0].map(() => new Float64Array(weights.length));
  const [next, units] = [sampler(examples, random), new Float64Array(hiddenUnits)];
  for (let step = 1; step <= steps; step++) {
    for (let i = 0; i < weights.length; i++) gradient[i] = i === hiddenUnits * size ? 0 : ridge * weights[i];
    for (let n = 0; n < BATCH; n++) {
      const index = next();
      addGradient(gradient, weights, rows[index], examples[index].target, units);
    }
    const rate = (RATE * (1 - step / steps) * Math.sqrt(1 - 0.99 ** step)) / (1 - 0.9 ** step);
    for (let i = 0; i < weights.length; i++) {
      drift[i] += 0.1 * (gradient[i] - drift[i]);
      spread[i] += 0.01 * (gradient[i] * gradient[i] - spread[i]);
      weights[i] -= (rate * drift[i]) / (Math.sqrt(spread[i]) + 1e-8);
    }
  }
  const values = [...weights];
  return {
    hidden: Array.from({ length: hiddenUnits }, (_, unit) => values.slice(unit * size, (unit + 1) * size)),
    direct: values.slice(hiddenUnits * size, (hiddenUnits + 1) * size),
    ofUnits: values.slice((hiddenUnits + 1) * size),
  };
}

/**
 * Each example is `{ groups, target, weight }`, with groups of measures. With no hidden units this is ridge logistic regression.
 * Fits from several `starts` differ on rare kinds of grain. Their mean is steadier, and is itself one perceptron.
 */
export function fitPerceptron(examples, { names, starts = 1, ...options }) {
  const random = randomStream(1, 'perceptron');
  const inputs = names.map((name) => {
    const values = examples.map(({ groups }) => measureIn(groups, name));
    if (!values.every(Number.isFinite)) throw new Error(`The measure ${name} is not always a number.`);
    return { name, mean: rounded(mean(values)), deviation: rounded(Math.sqrt(variance(values))) || 1 };
  });
  const rows = examples.map(({ groups }) => Float64Array.from([1, ...standardised({ inputs }, groups)]));
  const fits = Array.from({ length: starts }, () => descend(examples, rows, options, random));
  return {
    inputs,
    hidden: fits.flatMap(({ hidden }) => hidden).map((unit) => unit.map(rounded)),
    output: [
      ...rows[0].map((_, i) => mean(fits.map(({ direct }) => direct[i]))),
      ...fits.flatMap(({ ofUnits }) => ofUnits).map((weight) => weight / starts),
    ].map(rounded),
  };
}
