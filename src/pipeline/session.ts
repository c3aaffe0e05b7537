import { join } from 'node:path';
import type { Result } from '../result/schema.js';
import { untilAborted } from './abort.js';
import type { Analysis } from './analyse.js';
import { assembleResult, type MeasuredSet, rowsOf } from './assemble.js';
import type { Executor, OnProgress } from './executors/executor.js';
import { type ExecutorOptions, withExecutor } from './executors/open.js';
import type { Inputs } from './inputs/find.js';
import { applySheets } from './inputs/sheets.js';
import { Cache } from './measure/cache.js';
import type { MeasureJob, PageRecord, PartRecord } from './measure/records.js';
import { type MeasureContext, type MeasuredPage, measureSet, recordReader } from './measure/set.js';
import { openOutputFolder, type OutputFolder } from './output/folder.js';
import { isResultFile } from './output/layout.js';
import { loadReview, reviewPathOf, setupsInUse } from './review/file.js';
import { pipelineSources } from './settings/load.js';
import type { Pipeline, PipelineSettings } from './settings/schema.js';

/** The options of `run` and `measure`. */
export interface RunOptions extends ExecutorOptions {
  /** Folders, searched recursively, or files. */
  inputs: readonly string[];
  /** The folder to write to. */
  out: string;
  /** A shipped pipeline by name, or a YAML file. By default, `micrographs`. */
  pipeline?: string;
  /** Overrides of the pipeline, in the shape of its file. */
  settings?: PipelineSettings;
  /** A person's corrections, from `granulo review`. By default, the review.json in `out`, if there is one. */
  review?: string;
  onProgress?: OnProgress;
  /** Stops the work. What was measured stays in the cache, and the earlier result stays whole. */
  signal?: AbortSignal;
}

export interface SessionOutcome {
  result: Result;
  /** Why the job could not be finished, though its measurements were written. */
  faults: string[];
}

interface SessionResources {
  folder: OutputFolder;
  cache: Cache<PartRecord>;
  executor: Executor;
  /** Every file that is read, but for the images and their side-cars. */
  sources: readonly string[];
}

/** A pipeline at work on an output folder. `analysis` is null when it only measures. */
export class Session {
  readonly #digests = new Map<string, string>();

  constructor(
    private readonly options: RunOptions,
    private readonly pipeline: Pipeline,
    private readonly analysis: Analysis | null,
    private readonly resources: SessionResources,
  ) {}

  /** `known` spares it from reading and outlining again the files that the caller has seen. */
  async measure(
    inputs: Inputs,
    known: Pick<MeasureContext, 'digests' | 'earlierOutlines'> = {},
  ): Promise<MeasuredSet> {
    const { segment, measure, output } = this.pipeline;
    const { onProgress, signal } = this.options;
    const { cache, executor } = this.resources;
    // Previews are made whenever they cost little beside the grains, so that `run` after `measure` finds them.
    const preview = measure.grains || this.analysis !== null;
    const job: MeasureJob = {
      segment,
      measure,
      pictures: {
        preview,
        overlay: output.overlays && measure.grains,
        labels: output.labels,
        outlines: measure.grains,
      },
    };
    const sheets = await applySheets(this.pipeline, inputs.files);
    const context = {
      executor,
      job,
      cache,
      readSettingsOf: sheets.readSettingsOf,
      digests: this.#digests,
      ...known,
      onProgress,
      signal,
    };
    const stored = loadReview(this.options);
    const pages = await untilAborted(measureSet(inputs.files, context), signal);
    if (!stored) return { inputs, sheets, pages };
    const { correctPages } = await import('./review/correct.js');
    const review = { ...stored, setups: setupsInUse(stored, this.options.pipeline) };
    return {
      inputs,
      sheets,
      review,
      pages: await untilAborted(correctPages(pages, stored.value, context), signal),
    };
  }

  /** Reads what the cache holds of a page. It goes on working after the session has ended. */
  recordReader(): (page: MeasuredPage) => PageRecord {
    return recordReader(this.resources.cache);
  }

  /** Clusters and judges the set, then replaces the folder's result with it. */
  async publish(set: MeasuredSet): Promise<SessionOutcome> {
    const { analysis, pipeline, options } = this;
    const { folder, cache, sources } = this.resources;
    const { pages } = set;
    const result = assembleResult(set, pipeline, options.inputs, analysis);
    const faults: string[] = [];
    if (analysis) {
      const { analyse } = await import('./analyse.js');
      const samples = pages.map(({ sample }) => sample);
      faults.push(...(await analyse(result, samples, analysis, options)));
      if (result.review && result.qc) {
        const { lotsBefore } = await import('./review/before.js');
        result.review.before = lotsBefore(pages, (all) => rowsOf(all, set.sheets.lotOf), pipeline);
      }
    }
    folder.protect([...sources, ...set.inputs.files.flatMap(({ path, sidecars }) => [path, ...sidecars])]);
    const { resultJson, writeDetails, writeReport, writeTables } = await import('./output/write-result.js');
    const fill = async (): Promise<void> => {
      await writeDetails(folder, { result, pages, recordOf: recordReader(cache) }, pipeline, {
        previews: analysis !== null,
        signal: options.signal,
      });
      await writeTables(folder, result, pipeline.report);
      if (analysis) result.warnings.push(...(await writeReport(folder, result, pipeline.report)));
      await folder.write('result.json', resultJson(result), options.signal);
    };
    await folder.replace(fill, isResultFile, options.signal);
    return { result, faults };
  }
}

/** The files that a run will write or remove, pictures apart. A fault in one is found before any image is measured. */
function filesAtStake(folder: OutputFolder, { measure, report }: Pipeline, judging: boolean): string[] {
  return [
    ...['result.json', 'images.csv', 'spectra.csv'],
    ...(measure.grains ? ['grains.csv'] : []),
    ...(judging ? ['lots.csv', 'report.html'] : []),
    ...(judging && report.pdf ? ['report.pdf'] : []),
    ...folder.earlierFiles().filter((name) => isResultFile(name) && !name.includes('/')),
  ];
}

/** Locks the output folder, and gives it up again however `use` ends. One that never publishes minds no file of a result. */
export async function withSession<T>(
  options: RunOptions,
  pipeline: Pipeline,
  judging: boolean,
  use: (session: Session) => Promise<T>,
  { publishes = true } = {},
): Promise<T> {
  const analysis = judging ? await (await import('./analyse.js')).prepareAnalysis(pipeline) : null;
  const sources = [
    ...pipelineSources(options.pipeline, pipeline),
    reviewPathOf(options),
    ...pipeline.qc.references.map((reference) => join(reference, 'result.json')), // one named by its folder
  ];
  return withExecutor(options, async (executor) => {
    const folder = await openOutputFolder(options.out);
    let cache: Cache<PartRecord> | undefined;
    try {
      folder.protect(sources);
      if (publishes) await folder.assertWritable(filesAtStake(folder, pipeline, judging));
      cache = new Cache(folder.statePath('cache'));
      const value = await use(new Session(options, pipeline, analysis, { folder, cache, executor, sources }));
      cache.prune();
      return value;
    } finally {
      cache?.close();
      folder.close();
    }
  });
}
