/** Measured images made up from lists of grains, so that every figure can be worked out by hand. */
import { packOmissions } from '../../src/grains/image-sample.js';
import { judge } from '../../src/qc/judge.js';
import { withRepeats } from '../../src/qc/repeats/find.js';
import { qcSettingsSchema } from '../../src/qc/settings.js';
import { VERSION } from '../../src/package.js';

/** `count` diameters evenly spread from 20% below `median` to 20% above it. */
export function around(median, count = 101) {
  return Array.from({ length: count }, (_, i) => median * (0.8 + (0.4 * i) / (count - 1)));
}

/** An image of one megapixel at 1 nm a pixel, whose lot is its folder. Its grains are round. */
export function image(name, diameters, more = {}) {
  const filled = (value) => Float32Array.from(diameters, () => value);
  const sample = {
    diameter: Float32Array.from(diameters),
    feretMax: Float32Array.from(diameters),
    feretMin: Float32Array.from(diameters),
    weight: filled(1),
    aspect: filled(1),
    circularity: filled(1),
    solidity: filled(1),
    contact: filled(0),
    shape: Uint8Array.from(diameters, () => 3),
  };
  const row = {
    name,
    lot: name.split('/')[0],
    page: null,
    sha256: name,
    status: 'ok',
    warnings: [],
    pixelSizeNm: 1,
    fieldArea: 1e6,
    coverage: diameters.reduce((area, d) => area + (Math.PI / 4) * d * d, 0) / 1e6,
    grainCount: diameters.length,
    features: {},
    ...more,
  };
  return { row, sample: diameters.length > 0 ? sample : null };
}

/** The image, with `count` more objects that were seen and left out. */
export function omitting({ row, sample }, count, omission) {
  const more = packOmissions(Array(count).fill({ chance: 1, reason: 'small', ...omission }));
  const own = sample ?? { weight: new Float32Array() };
  return { row, sample: { ...own, omissions: Float32Array.from([...(own.omissions ?? []), ...more]) } };
}

/** Five images whose medians stray up to 2% from `median`. */
export function lot(name, median, more = {}) {
  return [0.98, 0.99, 1, 1.01, 1.02].map((factor, i) => image(`${name}/${i}`, around(factor * median), more));
}

export function judged(images, settings = {}, more = {}) {
  const samples = images.map(({ sample }) => sample);
  return judge({
    images: withRepeats(
      images.map(({ row }) => row),
      samples,
    ),
    samples,
    clustering: null,
    settings: qcSettingsSchema.parse(settings),
    references: [],
    seed: 1,
    ...more,
  });
}

export function stored(name, images, settings = {}, more = {}) {
  const rows = images.map(({ row }) => row);
  const result = {
    id: name,
    granuloVersion: VERSION,
    pipeline: {},
    images: rows,
    qc: judged(images, settings),
  };
  return { name, result: { ...result, ...more } };
}
