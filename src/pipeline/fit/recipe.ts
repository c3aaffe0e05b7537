/** Learns a model from a recipe: render across the uncertainty class, measure, and fit the features' law. */
import { inChunks } from '../../collections.js';
import type { Variables } from '../../emulsion/formula.js';
import type { GenerateSettings } from '../../emulsion/recipe.js';
import { classNames } from '../../emulsion/set.js';
import { stateVariablesOf, valueAt, valuesOf } from '../../emulsion/variables.js';
import { GranuloError } from '../../errors.js';
import { modelHeader } from '../../models/file/header.js';
import type { ModelFile } from '../../models/file/model-file.js';
import { checkStateCount, type Dimension, learnClasses } from '../../models/learnt/recipe.js';
import { randomStream } from '../../numeric/random.js';
import type { Executor, OnProgress } from '../executors/executor.js';
import { mapTasks } from '../executors/map.js';
import { recipeOf } from '../generate/generate.js';
import { fitSettingsSchema } from '../settings/fit.js';
import type { Pipeline } from '../settings/schema.js';
import { wantedFeatures } from './features.js';
import type { FitImage, FitJob } from './images.js';

/** Pixels in one task: about thirty of the paper's images, enough to outweigh the cost of sending it. */
const PIXELS_A_TASK = 10_000_000;
/** A feature is dropped when more than this share of a class's images lack it; fewer, and those images are. */
const MOST_MISSING = 0.05;

type Simulated = FitImage & { state: Variables };

function dimensionsOf(recipe: GenerateSettings): Dimension[] {
  return stateVariablesOf(recipe).map(([name, variable]) => {
    const values = valuesOf(variable);
    return {
      name,
      continuous: values === null,
      values: values ?? [valueAt(variable, 0), valueAt(variable, 1)],
    };
  });
}

/** A Latin hypercube: each variable's range is covered evenly, and the variables are paired at random. */
function spreadStates(
  recipe: GenerateSettings,
  count: number,
  seed: number,
  classIndex: number,
): Variables[] {
  const columns = stateVariablesOf(recipe).map(([name, variable]) => {
    const values = Array.from({ length: count }, (_, i) => valueAt(variable, (i + 0.5) / count));
    return { name, values: randomStream(seed, 'fit', 'states', classIndex, name).shuffle(values) };
  });
  return Array.from({ length: count }, (_, i) =>
    Object.fromEntries(columns.map(({ name, values }) => [name, values[i]])),
  );
}

async function simulate(
  stages: FitJob['stages'],
  count: number,
  executor: Executor,
  onProgress?: OnProgress,
): Promise<Simulated[][]> {
  const { generate: recipe, seed } = stages;
  const magnification = typeof recipe.magnification === 'number' ? recipe.magnification : 1;
  const batch = Math.ceil(
    Math.min(count / 10, PIXELS_A_TASK / (recipe.width * recipe.height * magnification ** 2)),
  );
  const progress = { stage: 'Simulating', done: 0, total: count * recipe.classes.length };
  onProgress?.(progress);
  const classes: Simulated[][] = [];
  for (const classIndex of recipe.classes.keys()) {
    const images = spreadStates(recipe, count, seed, classIndex).map((state, index) => ({ index, state }));
    const jobs = inChunks(images, batch).map((chunk) => ({ stages, classIndex, images: chunk }));
    const measured: FitImage[] = [];
    for await (const part of mapTasks(executor, 'measureFitImages', jobs)) {
      measured.push(...part);
      onProgress?.({ ...progress, done: classIndex * count + measured.length });
    }
    classes.push(measured.map((image, i) => ({ ...image, state: images[i].state })));
  }
  return classes;
}

function faultOf(feature: string, classes: Simulated[][]): string | null {
  const columns = classes.map((images) => images.flatMap(({ features }) => features[feature] ?? []));
  if (columns.some((values, c) => values.length < (1 - MOST_MISSING) * classes[c].length))
    return 'too many images lack it';
  return new Set(columns.flat()).size === 1 ? 'it is the same in every image' : null;
}

function usableFeatures(wanted: string[], classes: Simulated[][], warnings: string[]): string[] {
  const usable = wanted.filter((feature) => {
    const fault = faultOf(feature, classes);
    if (fault !== null) warnings.push(`${feature} is left out of the model: ${fault}.`);
    return fault === null;
  });
  if (usable.length > 0) return usable;
  throw new GranuloError(
    'No feature can be learnt: the rendered images are empty or all alike. Look at a few with granulo generate and granulo measure.',
  );
}

export async function fitRecipe(
  pipeline: Pipeline,
  executor: Executor,
  onProgress?: OnProgress,
): Promise<{ model: ModelFile; warnings: string[] }> {
  const { seed, read, segment, measure } = pipeline;
  const recipe = recipeOf(pipeline);
  const wanted = wantedFeatures(pipeline);
  const dimensions = dimensionsOf(recipe);
  checkStateCount(dimensions);
  const { images: count } = fitSettingsSchema.parse(pipeline.fit ?? {});
  const simulated = await simulate(
    { seed, read, segment, measure, generate: recipe },
    count,
    executor,
    onProgress,
  );

  const warnings: string[] = [];
  const columns = usableFeatures(wanted, simulated, warnings);
  const classes = simulated.map((images) => {
    const complete = images.filter(({ features }) =>
      columns.every((name) => typeof features[name] === 'number'),
    );
    return {
      states: complete.map(({ state }) => dimensions.map(({ name }) => state[name])),
      rows: complete.map(({ features }) => columns.map((name) => features[name] ?? NaN)),
    };
  });
  const learnt = learnClasses(dimensions, classes, randomStream(seed, 'fit', 'noise'));
  const names = classNames(recipe);
  const pixelSizesNm = simulated.flat().map(({ pixelSizeNm }) => pixelSizeNm);
  const weightsSha256 = simulated.flat().find((image) => image.weightsSha256)?.weightsSha256;
  const model: ModelFile = {
    ...modelHeader('recipe', pipeline.name ?? 'recipe', columns, {
      segment,
      measure,
      pixelSizesNm,
      weightsSha256,
    }),
    origin: { seed, images: count, recipe },
    parameters: learnt.parameters.map(({ name, values }) => ({ name, values: [...values] })),
    classes: learnt.laws.map((law, c) => ({ name: names[c], ...law })),
  };
  return { model, warnings: [...warnings, ...learnt.warnings] };
}
