import type { Clustering } from '../../clustering/schema.js';
import { findFeature } from '../../features/registry.js';
import { listed } from '../../qc/verdict/wording.js';
import { paragraph, SHORT_TABLE } from './blocks.js';
import type { Block } from './types.js';

export function modelFails(clustering: Clustering | null): boolean {
  return clustering?.modelCheck?.plausible === false;
}

/** The names of the images that the model check blames. */
function misfits(clustering: Clustering | null): Set<string> {
  return new Set(clustering?.modelCheck?.outliers.map(({ item }) => item));
}

function featureLabels(names: readonly string[]): string[] {
  return names.map((name) => findFeature(name)?.label ?? name);
}

/** What stands under the verdict when the check fails. */
export function modelCheckNotice(clustering: Clustering | null): Block | false {
  if (!clustering?.modelCheck || clustering.modelCheck.plausible) return false;
  const { outliers } = clustering.modelCheck;
  const features = featureLabels([...new Set(outliers.flatMap((outlier) => outlier.features))]);
  return {
    type: 'notice',
    title: `Model check failed: the images do not fit the model “${clustering.model}”`,
    items: [
      'Do not trust the clusters or their expected error. Sizes, shapes and verdicts do not rest on the model.',
      `Worst fitting: ${listed([...misfits(clustering)], 3)}. Features at fault: ${listed(features, 3)}.`,
    ],
  };
}

/** The check in full, beside the clusters. */
export function modelCheckBlock({ modelCheck, model }: Clustering): Block {
  if (!modelCheck) return paragraph('Model check: not made.');
  if (modelCheck.plausible) return paragraph(`Model check: passed. ${modelCheck.message}`);
  return { type: 'notice', title: `Model check failed for “${model}”`, items: [modelCheck.message] };
}

export function misfitTable({ modelCheck }: Clustering): Block {
  const outliers = modelCheck?.outliers ?? [];
  return {
    type: 'table',
    caption: 'Images that do not fit the model, worst first',
    columns: [{ title: 'Image' }, { title: 'Features at fault', kind: 'prose' }],
    rows: outliers.map(({ item, features }) => [item, listed(featureLabels(features))]),
    fullCopy: outliers.length > SHORT_TABLE ? 'result.json' : undefined,
  };
}
