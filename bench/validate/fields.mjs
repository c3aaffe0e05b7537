/** The automatic field: how often it is found where there is none, and missed where one was laid over a real image. */
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { visibleArea, withRegion } from '../../dist/imaging/field/region.js';
import { randomStream } from '../../dist/numeric/random.js';
import { readMicrograph } from './open.mjs';
import { imagesOfPart } from './split.mjs';

/** A rim or a seam costs a little of the field. */
const AREA_ERROR = 0.06;
/** One image in this many is also tried with each shape laid over it. */
const SPACING = 4;
const AUTO = { region: 'auto', infoBar: 'auto' };

/** Each gives the depth of a point in the shape, in pixels, for a field of this size, and the picture outside it. */
const aperture = (share) => ({
  depth: (x, y, width, height) => share(width, height) - Math.hypot(x - 0.51 * width, y - 0.495 * height),
  blur: 3,
  outside: (random) => 6 + 2 * random.normal(),
});
const SHAPES = {
  'an aperture inside the frame': aperture((width, height) => 0.47 * Math.min(width, height)),
  'an aperture cut by the frame': aperture((width, height) => 0.42 * Math.hypot(width, height)),
  'the padding of stitched tiles': {
    depth(x, y, width, height) {
      const [u, v] = [x / width, y / height];
      return u > (v < 0.5 ? 0.02 : 0.06) && v < (u < 0.4 ? 0.92 : 0.98) && (u < 0.65 || v > 0.35) ? 1 : -1;
    },
  },
  'the padding of a turned image': {
    depth(x, y, width, height) {
      const [u, v] = [x - width / 2, y - height / 2];
      return Math.min(
        0.44 * width - Math.abs(0.99 * u + 0.14 * v),
        0.44 * height - Math.abs(0.99 * v - 0.14 * u),
      );
    },
  },
};

/** The shapes that are missed, or found with the wrong area, when laid over an 8-bit micrograph. */
export function shapesMissedOn(micrograph) {
  const { width, height } = micrograph.field;
  return Object.keys(SHAPES).filter((name) => {
    const { depth, blur = 1, outside = () => 0 } = SHAPES[name];
    const random = randomStream(1, name);
    const grey = new Uint8ClampedArray(width * height);
    let area = 0;
    for (let y = 0, i = 0; y < height; y++) {
      for (let x = 0; x < width; x++, i++) {
        const share = Math.min(1, Math.max(0, 0.5 + depth(x + 0.5, y + 0.5, width, height) / blur));
        // Lifted off black, since nothing can be seen against a ground of the same value.
        const lit = 40 + 0.8 * micrograph.grey[y * micrograph.width + x];
        grey[i] = share === 1 ? lit : share * lit + (1 - share) * outside(random);
        area += share;
      }
    }
    const shown = {
      ...micrograph,
      width,
      height,
      grey: new Uint8Array(grey.buffer),
      colour: null,
      excluded: [],
    };
    const found = withRegion(shown, AUTO);
    return !found.region || Math.abs(visibleArea(found) / area - 1) > AREA_ERROR;
  });
}

function imagesUnder(folder) {
  const files = readdirSync(folder, { recursive: true });
  return files
    .filter((file) => /\.(png|jpe?g|tiff?|bmp)$/i.test(file) && !file.includes('truth'))
    .sort()
    .map((file) => join(folder, file));
}

/** The rules were written on the first set, and the second was set aside. */
export function fieldSets(dataDir) {
  const outlined = (part) => imagesOfPart(join(dataDir, 'outlined'), part).map(({ path }) => path);
  const others = ['particles', 'powder', 'nanorods', 'instruments', 'crowded'];
  return {
    'design images': [...outlined('train'), ...imagesUnder(join(dataDir, 'seeds'))],
    'set-aside images': [
      ...outlined('validation'),
      ...outlined('test'),
      ...others.flatMap((name) => imagesUnder(join(dataDir, name))),
    ],
  };
}

export default async function fields(dataDir) {
  const figures = [];
  for (const [set, paths] of Object.entries(fieldSets(dataDir))) {
    const [finds, misses] = [[], []];
    for (const [i, path] of paths.entries()) {
      const plain = await readMicrograph(path, { region: 'none' });
      const { region, warnings } = withRegion(plain, AUTO);
      if (region) finds.push(`${relative(dataDir, path)}: ${region.kind}`);
      else if (warnings.length > plain.warnings.length) finds.push(`${relative(dataDir, path)}: warned`);
      else if (set !== 'design images' && i % SPACING === 0 && plain.grey instanceof Uint8Array)
        misses.push(shapesMissedOn(plain));
    }
    const value = `${finds.length} of ${paths.length}${finds.length > 0 ? ` (${finds.join(', ')})` : ''}`;
    figures.push({
      figure: `fields: found in ${set}`,
      value,
      target: '≤ 1%',
      met: finds.length <= paths.length / 100,
    });
    for (const name of misses.length > 0 ? Object.keys(SHAPES) : []) {
      const found = misses.filter((missed) => !missed.includes(name)).length;
      figures.push({ figure: `fields: ${name}, laid over ${set}`, value: `${found} of ${misses.length}` });
    }
  }
  return figures;
}
