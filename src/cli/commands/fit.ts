import type { Argv, CommandModule } from 'yargs';
import { GranuloError } from '../../errors.js';
import type { ModelFile } from '../../models/file/model-file.js';
import { counted } from '../../words.js';
import { OPTIONS, textFlag, wholeNumberFlag } from '../options.js';
import { MEASURE_FLAGS, settingsOf } from '../stage-flags.js';
import { firstOf, print, printWarnings } from '../terminal.js';

interface FitArguments {
  lots?: string[];
  out: string;
  pipeline?: string;
  images?: number;
  'pixel-size'?: string;
  'pixel-sizes'?: string;
  'sample-sheet'?: string;
  seed?: number;
  workers?: number;
}

const LOTS_NAMED = 8;

function builder(yargs: Argv): Argv<FitArguments> {
  const { pipeline, seed, workers } = OPTIONS;
  return yargs
    .positional('lots', {
      type: 'string',
      array: true,
      describe: "Folders of reference lots, one lot each. Without them, the pipeline's recipe is rendered",
    })
    .options({
      out: { ...textFlag('The model file to write, such as model.json'), demandOption: true },
      pipeline,
      images: wholeNumberFlag('images', 'For a recipe: how many images of each class to render'),
      'pixel-size': MEASURE_FLAGS['pixel-size'],
      'pixel-sizes': MEASURE_FLAGS['pixel-sizes'],
      'sample-sheet': MEASURE_FLAGS['sample-sheet'],
      seed,
      workers,
    })
    .example('$0 fit lots/a lots/b lots/c --out model.json', 'Learn how your own lots vary')
    .example('$0 fit --pipeline recipe.yaml --out model.json', 'Learn from images rendered by a recipe')
    .example('$0 run images --model model.json --out out', 'Then use the model, with the same --pipeline');
}

function originOf(model: ModelFile): string {
  if (model.kind === 'lots') {
    const lots = [...new Set(model.origin.images.map(({ lot }) => lot))].sort();
    return `${counted(model.origin.images.length, 'image')} of ${counted(lots.length, 'lot')} (${firstOf(lots, LOTS_NAMED).join(', ')})`;
  }
  const states = model.parameters.reduce((count, { values }) => count * values.length, 1);
  const classes = model.classes.map(({ name }) => name).join(', ');
  return `${counted(model.origin.images, 'rendered image')} of each class (${classes}), in ${counted(states, 'state')}`;
}

export const fitCommand: CommandModule<object, FitArguments> = {
  command: 'fit [lots..]',
  describe: 'Make a model file from reference lots or from a recipe',
  builder,
  async handler({ lots, out, pipeline, images, workers, ...flags }) {
    if (images !== undefined && lots?.length) {
      throw new GranuloError(
        '--images is for recipes: every image of the reference lots is used. Leave it out.',
      );
    }
    const { fit } = await import('../../pipeline/fit/fit.js');
    const { withProgress } = await import('../progress.js');
    const settings = { ...settingsOf(flags), ...(images !== undefined && { fit: { images } }) };
    const { model, warnings } = await withProgress((onProgress) =>
      fit({ inputs: lots, out, pipeline, settings, workers, onProgress }),
    );
    printWarnings(warnings);
    print([
      `Wrote ${out}, learnt from ${originOf(model)}.`,
      `Features: ${model.features.map(({ name, unit }) => (unit ? `${name} (${unit})` : name)).join(', ')}.`,
      `To use it: granulo run IMAGES${pipeline === undefined ? '' : ` --pipeline ${pipeline}`} --model ${out} --out DIR`,
    ]);
  },
};
