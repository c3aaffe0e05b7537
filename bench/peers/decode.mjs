/** Decodes every file of a folder to one byte a pixel, on all cores. With --count, prints the set pixels of each. */
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import sharp from 'sharp';

const [folder, counting] = process.argv.slice(2);
sharp.cache(false);
sharp.concurrency(1);

const counts = await pLimit(2 * availableParallelism()).map(readdirSync(folder).sort(), async (name) => {
  const pixels = await sharp(join(folder, name)).toColourspace('b-w').raw().toBuffer();
  let count = 0;
  if (counting) for (let i = 0; i < pixels.length; i++) if (pixels[i]) count++;
  return count;
});
if (counting) console.log(JSON.stringify(counts));
