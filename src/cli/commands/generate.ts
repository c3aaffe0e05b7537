import type { Argv, CommandModule } from 'yargs';
import { countsOf } from '../../collections.js';
import type { GeneratedSet } from '../../pipeline/generate/generate.js';
import { counted } from '../../words.js';
import { numberFlag, OPTIONS } from '../options.js';
import { print, printWarnings } from '../terminal.js';

interface GenerateArguments {
  out: string;
  pipeline?: string;
  sizes?: number[];
  seed?: number;
  rho?: number;
  theta?: number;
  workers?: number;
}

function builder(yargs: Argv): Argv<GenerateArguments> {
  const { out, pipeline, sizes, seed, workers } = OPTIONS;
  return yargs
    .options({
      out,
      pipeline: {
        ...pipeline,
        describe: "A pipeline with a recipe, by name or file. By default, the paper's",
      },
      sizes: { ...sizes, describe: 'How many images of each class, such as 5,5' },
      seed,
      rho: numberFlag('rho', "Fix ρ, class 1's share of triangles. By default it is drawn"),
      theta: numberFlag('theta', "Fix θ, class 1's scale of sizes. By default it is drawn"),
      workers,
    })
    .example('$0 generate --out set', "Ten of the paper's images, five of each class")
    .example('$0 generate --out set --sizes 6,4 --seed 7 --rho 0.47 --theta 1.8', 'A set in a chosen state')
    .example('$0 generate --out lots --pipeline recipe.yaml', 'Images from your own recipe');
}

function summary({ images, state, seed }: GeneratedSet, out: string): string[] {
  const counts = countsOf(images.toSorted((a, b) => a.class - b.class).map(({ className }) => className));
  const classes = [...counts].map(([name, count]) => `${count} of ${name}`);
  const values = Object.entries(state).map(([name, value]) => `${name} ${Number(value.toPrecision(5))}`);
  return [
    `Wrote ${counted(images.length, 'image')} to ${out}: ${classes.join(', ')} (${[`seed ${seed}`, ...values].join(', ')}).`,
    "truth.json there gives each image's class; truth/ holds its labels and its grains.",
  ];
}

export const generateCommand: CommandModule<object, GenerateArguments> = {
  command: 'generate',
  describe: 'Make synthetic emulsions, with their truth',
  builder,
  async handler({ out, pipeline, sizes, seed, rho, theta, workers }) {
    const { generate } = await import('../../pipeline/generate/generate.js');
    const { withProgress } = await import('../progress.js');
    const state = { ...(rho !== undefined && { rho }), ...(theta !== undefined && { theta }) };
    const set = await withProgress((onProgress) =>
      generate({ out, pipeline, settings: { seed, generate: { sizes } }, state, workers, onProgress }),
    );
    printWarnings(set.warnings);
    print(summary(set, out));
  },
};
