import { setTimeout as sleep } from 'node:timers/promises';
import { GranuloError, messageOf } from '../../errors.js';
import type { OnProgress } from '../../pipeline/executors/executor.js';
import { assertSomeImages, findInputs, type Inputs } from '../../pipeline/inputs/find.js';
import { reviewPathOf, withSavedSetup } from '../../pipeline/review/file.js';
import { runOnce } from '../../pipeline/run.js';
import { type RunOptions, type Session, withSession } from '../../pipeline/session.js';
import { loadPipeline } from '../../pipeline/settings/load.js';
import type { Pipeline } from '../../pipeline/settings/schema.js';
import type { Review } from '../edits/schema.js';
import type { Overview } from '../protocol/answers.js';
import { loadDigests, saveDigests } from './digests.js';
import { MeasuredReview } from './measured.js';
import { EMPTY_REVIEW, ReviewStore } from './store.js';

/** Between two pieces of work, so that requests are answered and a burst of edits is measured once. */
const PAUSE_MS = 15;
/** Working out a large lot holds up every request, so that waits this long for a picture to be sent first. */
const QUIET_MS = 1500;
const SENDING_MS = 100;

/** What is to be measured, and how. Finding it out is quick, and shows most slips. */
export interface Commission {
  options: RunOptions;
  pipeline: Pipeline;
  inputs: Inputs;
}

/** A review in progress. The output folder is locked only while it is measured or written, so `run` can use it between. */
export class ReviewDesk {
  readonly store: ReviewStore;
  measured: MeasuredReview | undefined;
  /** The options as the saved set-up has changed them. */
  options: RunOptions;
  /** As it was when last it could be read. */
  review: Review = EMPTY_REVIEW;
  version = 1;
  measuring = 0;
  readings = 0;
  progress: Overview['progress'] = null;
  /** Why the figures cannot be brought up to date. */
  fault: string | undefined;
  /** What the last report was written from. */
  reported: { review: Review; basis: string } | undefined;

  readonly #digests: Map<string, string>;
  #settling: Promise<void> | undefined;
  #basis = '';
  #quietUntil = 0;
  /** The lot that was last looked at, whose figures come first. */
  #focus = '';
  #isUnreadable = false;

  constructor(given: RunOptions) {
    const onProgress: OnProgress = (progress) => {
      given.onProgress?.(progress);
      this.progress = progress;
      this.version++;
    };
    this.options = { ...given, onProgress };
    this.store = new ReviewStore(reviewPathOf(given));
    this.#digests = loadDigests(given.out);
  }

  get ready(): MeasuredReview {
    if (this.measured) return this.measured;
    throw new GranuloError('The images are still being measured.');
  }

  get isWorking(): boolean {
    return this.progress !== null || this.#settling !== undefined;
  }

  get report(): Overview['report'] {
    if (!this.reported) return 'none';
    return this.reported.review === this.review && this.reported.basis === this.#basis
      ? 'current'
      : 'outdated';
  }

  /** Does one long job at a time, and shows that it is under way. */
  async busy<T>(stage: string, job: () => Promise<T>): Promise<T> {
    if (this.progress) throw new GranuloError(`Wait for this to end: ${this.progress.stage.toLowerCase()}.`);
    this.progress = { stage, done: 0, total: 0 };
    this.version++;
    try {
      return await job();
    } finally {
      this.progress = null;
      this.version++;
    }
  }

  /** Reads the settings and looks for the images afresh. */
  async commission(named = this.options.pipeline): Promise<Commission> {
    if (this.options.review !== undefined) this.store.create();
    const options = withSavedSetup({ ...this.options, pipeline: named });
    const pipeline = await loadPipeline(options.pipeline, options.settings);
    if (!pipeline.measure.grains)
      throw new GranuloError(
        'A review needs each grain to be measured. Use a pipeline in which measure.grains is on.',
      );
    const inputs = findInputs(options.inputs, options.out);
    assertSomeImages(inputs, options.inputs);
    return { options, pipeline, inputs };
  }

  /** Measures what is not in the cache, as `run` would. */
  async measure({ options, pipeline, inputs }: Commission): Promise<void> {
    const known = this.#digests.size;
    const earlierOutlines = this.measured?.outlineFinder();
    const measure = async (session: Session): Promise<MeasuredReview> => {
      const set = await session.measure(inputs, { digests: this.#digests, earlierOutlines });
      return new MeasuredReview(pipeline, set, session.recordReader());
    };
    this.measured = await withSession(options, pipeline, false, measure, { publishes: false });
    if (this.measuring === 0) this.#quietUntil = performance.now() + QUIET_MS;
    if (this.#digests.size > known) saveDigests(options.out, this.#digests);
    this.options = options;
    this.#basis = this.measured.basis();
    this.measuring++;
    this.look();
    this.version++;
    void this.settle();
  }

  /** Sends one of a lot's pictures ahead of any work on the figures. */
  async showing<T>(lot: string, job: () => Promise<T>): Promise<T> {
    [this.#focus, this.#quietUntil] = [lot, performance.now() + QUIET_MS];
    try {
      return await job();
    } finally {
      this.#quietUntil = performance.now() + SENDING_MS;
    }
  }

  /** Notices a change to review.json, whoever made it. */
  look(): void {
    try {
      const review = this.store.read();
      if (review === this.review && !this.#isUnreadable) return;
      [this.review, this.#isUnreadable] = [review, false];
      this.readings++;
      this.version++;
    } catch {
      if (this.#isUnreadable) return;
      this.#isUnreadable = true; // settling will meet the same fault, and show it
    }
    void this.settle();
  }

  /** Brings every image and lot up to date with the review. */
  settle(): Promise<void> {
    return (this.#settling ??= this.#settleAll());
  }

  /** Writes the result and the report by an ordinary run, unless it would hold what the page has not shown. */
  async writeReport(reviewer: string): Promise<string[]> {
    const shown = this.#basis;
    await this.measure(await this.commission());
    if (this.#basis !== shown) {
      throw new GranuloError(
        'The images or the settings have changed on the disk, and the page now shows them as they are. Check it, and write the report again.',
      );
    }
    this.progress = { stage: 'Writing the report', done: 0, total: 0 };
    const review = this.store.read();
    const { settings } = this.options;
    const report = {
      ...settings?.report,
      operator: this.ready.pipeline.report.operator ?? reviewer,
      pdf: true,
    };
    const options = { ...this.options, settings: { ...settings, report }, onProgress: undefined };
    const { result, faults } = await runOnce(options, true);
    this.reported = { review, basis: shown };
    return [...faults, ...result.warnings];
  }

  async #settleAll(): Promise<void> {
    try {
      do await sleep(PAUSE_MS);
      while (!this.options.signal?.aborted && (performance.now() < this.#quietUntil || (await this.#step())));
      this.fault = undefined;
    } catch (error) {
      this.fault = messageOf(error);
    } finally {
      this.version++;
      this.#settling = undefined;
    }
  }

  async #step(): Promise<boolean> {
    const { advance } = await import('./catch-up.js');
    const review = this.store.read();
    const didSome = this.measured !== undefined && advance(this.measured, review, this.#focus);
    if (didSome) this.version++;
    return didSome;
  }
}
