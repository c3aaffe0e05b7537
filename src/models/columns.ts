import { GranuloError } from '../errors.js';

/** The columns on offer that answer to a model's own, in the model's order. Case matters only to break a tie. */
export function requireColumns(
  model: string,
  wanted: readonly string[],
  available: readonly string[],
): string[] {
  const found = wanted.map((name) => findColumn(name, available));
  const missing = wanted.filter((_, index) => found[index] === undefined);
  if (missing.length > 0) {
    throw new GranuloError(
      `The model ${model} needs the columns ${wanted.join(', ')}, but ${missing.join(', ')} ` +
        `${missing.length === 1 ? 'is' : 'are'} missing. Measure the images with the model's own pipeline, ` +
        'or choose another model.',
    );
  }
  return found.filter((name) => name !== undefined);
}

export function findColumn(name: string, available: readonly string[]): string | undefined {
  return available.includes(name)
    ? name
    : available.find((other) => other.toLowerCase() === name.toLowerCase());
}
