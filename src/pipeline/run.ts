import { GranuloError } from '../errors.js';
import type { Result } from '../result/schema.js';
import { assertSomeImages, findInputs } from './inputs/find.js';
import { withSavedSetup } from './review/file.js';
import { type SessionOutcome, type RunOptions, withSession } from './session.js';
import { loadPipeline } from './settings/load.js';

/** Measures the inputs and writes the result; with `judging`, clusters, judges and reports too. */
export async function runOnce(given: RunOptions, judging: boolean): Promise<SessionOutcome> {
  const options = withSavedSetup(given);
  const pipeline = await loadPipeline(options.pipeline, options.settings);
  const inputs = findInputs(options.inputs, options.out);
  assertSomeImages(inputs, options.inputs);
  const outcome = await withSession(options, pipeline, judging, async (session) =>
    session.publish(await session.measure(inputs)),
  );
  const { images } = outcome.result;
  if (images.some(({ status }) => status === 'ok')) return outcome;
  return { ...outcome, faults: [`No image could be measured. ${images[0].name}: ${images[0].message}`] };
}

export function resultOrThrow({ result, faults }: SessionOutcome, out: string): Result {
  if (faults.length > 0) throw new GranuloError(`${faults.join(' ')} The measurements are kept in ${out}.`);
  return result;
}

/**
 * The main job: measures, clusters, judges and reports. An image that cannot be measured is a row of the result.
 * Throws a GranuloError when a stage cannot run, after writing whatever was measured.
 */
export async function run(options: RunOptions): Promise<Result> {
  return resultOrThrow(await runOnce(options, true), options.out);
}

/** As `run`, with no clustering, verdict or report. */
export async function measure(options: RunOptions): Promise<Result> {
  return resultOrThrow(await runOnce(options, false), options.out);
}
