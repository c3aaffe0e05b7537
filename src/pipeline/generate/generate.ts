/** `granulo generate`: a folder of synthetic emulsions, with their truth. */
import type { Variables } from '../../emulsion/formula.js';
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { classNames, planSet } from '../../emulsion/set.js';
import { drawState, stateVariablesOf } from '../../emulsion/variables.js';
import { GranuloError } from '../../errors.js';
import { randomStream } from '../../numeric/random.js';
import { VERSION } from '../../package.js';
import type { OnProgress } from '../executors/executor.js';
import { mapTasks } from '../executors/map.js';
import { withExecutor } from '../executors/open.js';
import { findInputs } from '../inputs/find.js';
import { type OutputFolder, writeFolder } from '../output/folder.js';
import { isResultFile } from '../output/layout.js';
import { loadPipeline, pipelineSources } from '../settings/load.js';
import type { Pipeline, PipelineSettings } from '../settings/schema.js';
import type { ImageTruth } from './image.js';

export interface GenerateOptions {
  /** The folder to write to. Images that an earlier `generate` left there are replaced. */
  out: string;
  /** A shipped pipeline or a YAML file with a `generate` stage. By default, the paper's recipe. */
  pipeline?: string;
  /** Overrides of the pipeline, in the shape of its file. */
  settings?: Pick<PipelineSettings, 'generate' | 'seed'>;
  /** State variables to fix, such as `{ rho: 0.47 }`. The others are drawn. */
  state?: Variables;
  /** Threads to use; 0 for none. By default, one for each core. */
  workers?: number;
  onProgress?: OnProgress;
}

/** What truth.json holds. */
export interface GeneratedSet {
  formatVersion: 1;
  granuloVersion: string;
  seed: number;
  /** The state that the whole set shares. */
  state: Variables;
  /** Classes count from 1, in the recipe's order. */
  images: ({ file: string; class: number; className: string } & ImageTruth)[];
  recipe: GenerateSettings;
}

const DEFAULT_RECIPE = 'tgrain-paper';
const TRUTH_FILE = 'truth.json';
/** Label images and grain lists are under this folder, named as their images are. */
const TRUTH_FOLDER = 'truth';
const GENERATED_FILE = /^(truth\/)?([^/]+\/)?\d+\.(png|tif|csv)$/;

/** The recipe of a pipeline, which not all have. */
export function recipeOf({ name, generate }: Pick<Pipeline, 'name' | 'generate'>): GenerateSettings {
  if (generate) return generate;
  throw new GranuloError(
    `The pipeline ${name} has no recipe. Add a "generate" stage to it, or choose a pipeline that has one, such as tgrain.`,
  );
}

/** The free variables are drawn as if none were fixed, so fixing one leaves the others as they were. */
function chooseState(recipe: GenerateSettings, fixed: Variables, seed: number): Variables {
  const names = stateVariablesOf(recipe).map(([name]) => name);
  const unknown = Object.keys(fixed).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new GranuloError(
      `The recipe uses no state variable named ${unknown}, so it cannot be set. It uses ${names.join(', ') || 'none'}.`,
    );
  }
  return { ...drawState(recipe, randomStream(seed, 'generate', 'state')), ...fixed };
}

async function writeImages(
  folder: OutputFolder,
  { recipe, seed, state }: Pick<GeneratedSet, 'recipe' | 'seed' | 'state'>,
  plan: ReturnType<typeof planSet>,
  { workers, onProgress }: GenerateOptions,
): Promise<GeneratedSet['images']> {
  const jobs = plan.map(({ classIndex }, index) => ({ recipe, seed, state, classIndex, index }));
  const images: GeneratedSet['images'] = [];
  onProgress?.({ stage: 'Generating', done: 0, total: plan.length });
  await withExecutor({ workers }, async (executor) => {
    for await (const { extension, image, labels, grainsCsv, truth } of mapTasks(
      executor,
      'generateImage',
      jobs,
    )) {
      const { stem, classIndex } = plan[images.length];
      const file = `${stem}.${extension}`;
      await folder.write(file, image);
      await folder.write(`${TRUTH_FOLDER}/${stem}.png`, labels);
      await folder.write(`${TRUTH_FOLDER}/${stem}.csv`, grainsCsv);
      images.push({ file, class: classIndex + 1, className: classNames(recipe)[classIndex], ...truth });
      onProgress?.({ stage: 'Generating', done: images.length, total: plan.length });
    }
  });
  return images;
}

function strayImageWarnings(out: string, { images }: GeneratedSet): string[] {
  const generated = new Set(images.map(({ file }) => file));
  const strays = findInputs([out]).files.filter(({ file }) => !generated.has(file));
  if (strays.length === 0) return [];
  return [
    `${out} also holds images that are not of this set (${strays.length}, such as ${strays[0].file}). granulo run would measure them too: move them away.`,
  ];
}

/** Writes the images, truth.json, and under truth/ each image's labels and grains. All is written, or nothing. */
export async function generate(options: GenerateOptions): Promise<GeneratedSet & { warnings: string[] }> {
  const { out, pipeline: name = DEFAULT_RECIPE } = options;
  // Overrides alone would make a recipe of the paper's defaults, whatever pipeline was named.
  recipeOf(await loadPipeline(name));
  const pipeline = await loadPipeline(name, options.settings);
  const { seed } = pipeline;
  const recipe = recipeOf(pipeline);
  const state = chooseState(recipe, options.state ?? {}, seed);
  const plan = planSet(recipe, randomStream(seed, 'generate', 'order'));
  const set = await writeFolder(
    out,
    async (folder): Promise<GeneratedSet> => {
      folder.protect(pipelineSources(name, pipeline));
      await folder.assertWritable([TRUTH_FILE]);
      const images = await writeImages(folder, { recipe, seed, state }, plan, options);
      const written = { formatVersion: 1, granuloVersion: VERSION, seed, state, images, recipe } as const;
      await folder.write(TRUTH_FILE, `${JSON.stringify(written, null, 2)}\n`);
      return written;
    },
    (relative) => GENERATED_FILE.test(relative) && !isResultFile(relative), // labels/001.png is a run's
  );
  return { ...set, warnings: strayImageWarnings(out, set) };
}
