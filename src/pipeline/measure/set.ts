import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { GranuloError } from '../../errors.js';
import type { ImageSample } from '../../grains/image-sample.js';
import type { ReadSettings } from '../../imaging/settings.js';
import { BUILD } from '../../package.js';
import type { StoredOutlines } from '../../review/edits/outlines.js';
import { readWeights } from '../../segmentation/network/weights.js';
import type { Executor, OnProgress } from '../executors/executor.js';
import { TaskCrash } from '../executors/outcome.js';
import { readContent, sha256Of } from '../inputs/content.js';
import type { InputFile } from '../inputs/find.js';
import type { Cache } from './cache.js';
import { failedPage, pagesPerPart } from './records.js';
import type { FilePart, ImageValues, MeasureJob, PageRecord, PartRecord } from './records.js';

/** Small files travel in batches, since a message between threads costs about as much as measuring a mask. */
const BATCH = { mostFiles: 32, mostBytes: 400_000, perWorker: 8 };

/** What is held in memory of a measured page. Its grains, spectra and pictures stay in the cache. */
export interface MeasuredPage {
  input: InputFile;
  /** From 1 in a stack; else null. */
  page: number | null;
  sha256: string | null;
  values: ImageValues;
  sample: ImageSample | null;
  /** Where the rest is; null when there is no more. */
  stored: { key: string; index: number } | null;
  /** The same page without its corrections, if it has any. */
  unreviewed?: MeasuredPage;
}

export interface MeasureContext {
  executor: Executor;
  job: MeasureJob;
  readSettingsOf(input: InputFile): ReadSettings;
  /** Without one, nothing is stored. */
  cache?: Cache<PartRecord>;
  /** The digests of files seen before by this process, by path and time of change. */
  digests?: Map<string, string>;
  /** The outlines that a part's pages had under earlier settings. */
  earlierOutlines?(input: InputFile, firstPage: number): StoredOutlines[];
  onProgress?: OnProgress;
  signal?: AbortSignal;
}

interface Work {
  input: InputFile;
  part: FilePart;
}

function batchesOf(works: readonly Work[], concurrency: number): Work[][] {
  const mostFiles = Math.min(BATCH.mostFiles, Math.ceil(works.length / (concurrency * BATCH.perWorker)));
  const batches: Work[][] = [];
  let bytes = Infinity;
  for (const work of works) {
    bytes += work.input.size;
    if (bytes > BATCH.mostBytes || batches[batches.length - 1].length >= mostFiles) {
      batches.push([]);
      bytes = work.input.size;
    }
    batches[batches.length - 1].push(work);
  }
  return batches;
}

class SetMeasurer {
  readonly #context: MeasureContext;
  readonly #jobKey: string;
  readonly #pages = new Map<InputFile, MeasuredPage[]>();
  /** The later parts of stacks, which are known only once the first part is read. */
  readonly #laterParts: Work[] = [];
  #done = 0;
  #total = 0;

  constructor(context: MeasureContext) {
    const { weights } = context.job.segment;
    const job =
      weights === undefined ? context.job : { ...context.job, weightsSha256: readWeights(weights).sha256 };
    this.#context = { ...context, job };
    this.#jobKey = sha256Of(JSON.stringify([BUILD, job]));
  }

  async measure(inputs: readonly InputFile[]): Promise<MeasuredPage[]> {
    this.#total = inputs.length;
    this.#report();
    for (const input of inputs) this.#pages.set(input, []);
    await this.#complete(inputs.map((input) => this.#workOf(input, 0)));
    await this.#complete(this.#laterParts);
    return [...this.#pages.values()].flatMap((pages) => pages.sort((a, b) => (a.page ?? 0) - (b.page ?? 0)));
  }

  #workOf(input: InputFile, firstPage: number): Work {
    const { path, file, sidecars } = input;
    return { input, part: { path, file, sidecars, firstPage, read: this.#context.readSettingsOf(input) } };
  }

  #keyOf({ part }: Work, digest: string): string {
    return sha256Of(JSON.stringify([this.#jobKey, digest, part.firstPage, part.read]));
  }

  async #complete(works: readonly Work[]): Promise<void> {
    const { cache, executor, signal } = this.#context;
    const missing: Work[] = [];
    for (const work of works) {
      if (cache && !cache.isEmpty) await setImmediate();
      signal?.throwIfAborted();
      if (!this.#recall(work)) missing.push(work);
    }
    const limit = pLimit(executor.concurrency);
    try {
      await limit.map(batchesOf(missing, executor.concurrency), (batch) => this.#send(batch));
    } finally {
      limit.clearQueue();
    }
  }

  /** Failures are never recalled: their cause may have passed. */
  #recall(work: Work): boolean {
    const { cache, digests } = this.#context;
    if (!cache || cache.isEmpty) return false;
    let digest = digests?.get(identityOf(work.input));
    try {
      digest ??= readContent(work.input).digest;
    } catch {
      return false; // the task will say why
    }
    const key = this.#keyOf(work, digest);
    const record = cache.glance(key);
    if (!record || record.pages.some((page) => page.values.status === 'failed')) return false;
    this.#accept(work, record, key);
    return true;
  }

  async #send(batch: readonly Work[]): Promise<void> {
    const { executor, job, cache, signal, earlierOutlines } = this.#context;
    signal?.throwIfAborted();
    let records: PartRecord[];
    try {
      const parts = batch.map(({ input, part }) => ({
        ...part,
        earlier: earlierOutlines?.(input, part.firstPage),
      }));
      records = await executor.run('measureFiles', { parts, job });
    } catch (error) {
      if (!(error instanceof TaskCrash)) throw error;
      if (batch.length > 1) {
        for (const work of batch) await this.#send([work]); // to find the one at fault
        return;
      }
      records = [
        { sha256: null, digest: null, pageCount: 1, pages: [failedPage(batch[0].part.file, error)] },
      ];
    }
    signal?.throwIfAborted();
    records.forEach((record, i) => {
      // The key comes from the bytes that were measured, in case the file has changed since it was listed.
      const key = record.digest && cache ? this.#keyOf(batch[i], record.digest) : null;
      if (key) cache?.put(key, record);
      this.#accept(batch[i], record, key);
    });
  }

  #accept({ input, part }: Work, record: PartRecord, key: string | null): void {
    const { sha256, digest, pageCount } = record;
    if (digest) this.#context.digests?.set(identityOf(input), digest);
    record.pages.forEach(({ values, sample }, index) => {
      const page = pageCount > 1 || part.firstPage > 0 ? part.firstPage + index + 1 : null;
      const stored = key ? { key, index } : null;
      this.#pages
        .get(input)
        ?.push({ input, page, sha256, values, sample: sample ? copyOf(sample) : null, stored });
    });
    if (part.firstPage === 0) {
      const step = pagesPerPart(pageCount);
      for (let first = step; first < pageCount; first += step)
        this.#laterParts.push(this.#workOf(input, first));
      this.#total += pageCount - 1;
    }
    this.#done += record.pages.length;
    this.#report();
  }

  #report(): void {
    this.#context.onProgress?.({ stage: 'Measuring', done: this.#done, total: this.#total });
  }
}

function identityOf(input: InputFile): string {
  return JSON.stringify([input.path, input.size, input.changedAt, input.sidecars]);
}

/** A column read from the cache is a view, which the next glance overwrites or which keeps its whole record in memory. */
export function copyOf(sample: ImageSample): ImageSample {
  const columns = Object.entries(sample) as [string, Float32Array | Uint8Array][];
  return Object.fromEntries(
    columns.map(([name, column]) => [name, column.slice()]),
  ) as unknown as ImageSample;
}

/** Measures every page of every file, in the order given, taking from the cache what it holds. */
export function measureSet(inputs: readonly InputFile[], context: MeasureContext): Promise<MeasuredPage[]> {
  return new SetMeasurer(context).measure(inputs);
}

/** Gives the stored record of each page, holding one part of one file at a time. */
export function recordReader(cache: Cache<PartRecord>): (page: MeasuredPage) => PageRecord {
  let held: { key: string; record: PartRecord | undefined } | undefined;
  return ({ stored, values, input }) => {
    if (!stored) return { values };
    if (held?.key !== stored.key) held = { key: stored.key, record: cache.get(stored.key) };
    if (held.record) return held.record.pages[stored.index];
    throw new GranuloError(
      `The stored measurements of ${input.file} were damaged during the run. Run it again.`,
    );
  };
}
