/** Lots of grains drawn from a law whose every figure is known in closed form. Lengths are in nm, one to a pixel. */

const SIDE = 1000;
const MEDIAN = 20;
const SHARES = [0.35, 0.4, 0.15, 0.08, 0.02];
const SHAPES = ['triangle', 'hexagon', 'rod', 'round', 'other'];
const Z90 = 1.2815515655446004;

/**
 * `grains` an image on average, Poisson in number and log-normal in size with log-spread `sigma`.
 * With `fieldsVary`, images also differ from each other: by 5% in size, 15% in density, and in shape shares.
 * Images take the widths in `sides` in turn, as at several magnifications.
 */
export function lawOf({ grains = 100, sigma = 0.3, fieldsVary = true, scale = 1, sides = [SIDE] } = {}) {
  const between = fieldsVary
    ? { size: 0.05, density: 0.15, shapes: 100 }
    : { size: 0, density: 0, shapes: 0 };
  return { grains, sigma, median: MEDIAN * scale, between, sides };
}

export function truthOf({ grains, sigma, median, between }) {
  const spread = Math.hypot(sigma, between.size);
  const truth = {
    aspect: 1 + 0.5,
    circularity: 0.8,
    solidity: 0.95,
    density: (grains / SIDE ** 2) * 1e6,
    coverage: (grains * (Math.PI / 4) * median ** 2 * Math.exp(2 * spread ** 2)) / SIDE ** 2,
  };
  SHAPES.forEach((shape, i) => (truth[`${shape}Share`] = SHARES[i]));
  // Weighting a log-normal law by d^r moves its log-median by r·σ².
  for (const [suffix, power] of Object.entries({ '': 0, Area: 2, Volume: 3 })) {
    const [d10, d50, d90] = [-Z90, 0, Z90].map((z) => median * Math.exp(power * spread ** 2 + z * spread));
    for (const [name, value] of Object.entries({ d10, d50, d90, span: (d90 - d10) / d50 }))
      truth[name + suffix] = value;
  }
  return truth;
}

function sharesOf({ between }, random) {
  const draws = between.shapes ? SHARES.map((share) => random.gamma(share * between.shapes)) : SHARES;
  const total = draws.reduce((a, b) => a + b);
  return draws.map((draw) => draw / total);
}

/** One image, as the `Field` that src/qc pools. Grains that the frame cuts are lost, and the rest reweighted. */
export function drawField(law, random, name = 'image', side = SIDE) {
  const { grains, sigma, median, between } = law;
  const centre = median * Math.exp(between.size * random.normal());
  const expected =
    grains * (side / SIDE) ** 2 * Math.exp(between.density * random.normal() - between.density ** 2 / 2);
  const shares = sharesOf(law, random);
  const kept = [];
  let covered = 0;
  for (let arrival = random.gamma(1); arrival < expected; arrival += random.gamma(1)) {
    const diameter = centre * Math.exp(sigma * random.normal());
    const seenWhole = (1 - diameter / side) ** 2;
    covered += (Math.PI / 4) * diameter ** 2;
    let pick = random.uniform();
    const shape = Math.max(
      0,
      shares.findIndex((share) => (pick -= share) < 0),
    );
    if (random.uniform() < seenWhole) kept.push({ diameter, weight: 1 / seenWhole, shape });
  }
  const sample = {
    diameter: Float32Array.from(kept, (grain) => grain.diameter),
    feretMax: Float32Array.from(kept, (grain) => grain.diameter),
    feretMin: Float32Array.from(kept, (grain) => grain.diameter),
    weight: Float32Array.from(kept, (grain) => grain.weight),
    aspect: Float32Array.from(kept, () => 1 + 0.5 * random.gamma(1)),
    circularity: Float32Array.from(kept, () => 0.6 + 0.4 * random.uniform()),
    solidity: Float32Array.from(kept, () => 0.9 + 0.1 * random.uniform()),
    contact: new Float32Array(kept.length),
    shape: Uint8Array.from(kept, (grain) => grain.shape),
  };
  return {
    name,
    scale: 1,
    area: side ** 2,
    coverage: covered / side ** 2,
    sample: kept.length > 0 ? sample : null,
  };
}

export function drawLot(law, imageCount, random) {
  return Array.from({ length: imageCount }, (_, i) =>
    drawField(law, random, `image-${i + 1}`, law.sides[i % law.sides.length]),
  );
}
