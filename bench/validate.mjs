/** `npm run validate -- DATA_DIR [PART…]`: every accuracy figure of docs/validation.md, with default settings. It fails when one misses its target. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { printTable } from './harness.mjs';
import classes from './validate/classes.mjs';
import emulsions from './validate/emulsions.mjs';
import fields from './validate/fields.mjs';
import formats from './validate/formats.mjs';
import geometry from './validate/geometry.mjs';
import instruments from './validate/instruments.mjs';
import metadata from './validate/metadata.mjs';
import native from './validate/native.mjs';
import { network, recipe, threshold } from './validate/outlined.mjs';
import bars from './validate/scale-bars.mjs';
import scenes from './validate/scenes.mjs';
import { nanorods, seeds } from './validate/unoutlined.mjs';

const PARTS = {
  network,
  threshold,
  recipe,
  seeds,
  nanorods,
  instruments,
  metadata,
  bars,
  formats,
  native,
  fields,
  scenes,
  classes,
  emulsions,
  geometry,
};
const [dataDir, ...named] = process.argv.slice(2);

if (
  !dataDir ||
  !existsSync(join(dataDir, 'particles')) ||
  named.some((name) => !Object.hasOwn(PARTS, name))
) {
  console.error(
    'Usage: npm run validate -- DATA_DIR [PART…]\n' +
      'DATA_DIR holds the public test images that docs/validation.md lists, in folders such as particles/.\n' +
      `Parts: ${Object.keys(PARTS).join(', ')}`,
  );
  process.exit(2);
}

const figures = [];
for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
  console.error(`Measuring ${name}…`);
  figures.push(...(await PARTS[name](dataDir)));
}
const judged = figures.filter(({ target }) => target);
printTable(
  `${judged.filter(({ met }) => met).length} of ${judged.length} targets met`,
  figures.map(({ figure, value, target, met }) => ({
    figure,
    value,
    target,
    met: target && (met ? 'yes' : 'NO'),
  })),
);
if (judged.some(({ met }) => !met)) process.exitCode = 1;
