import type { Executor, OnProgress } from '../pipeline/executors/executor.js';
import type { StudyRow } from './scores.js';

/** What every study is asked. Its numbers depend on `seed`, `full` and `sets`, never on the executor. */
export interface StudyOptions {
  seed: number;
  /** The paper's size, in place of a quick look. */
  full: boolean;
  /** Sets for each condition, in place of the quick or full number. */
  sets?: number;
  /** Some of the study's methods, in its own order. */
  methods: readonly string[];
  /** A folder of outlined images, for a study that takes them. */
  images?: string;
  executor: Executor;
  onProgress: OnProgress;
}

/** A table for people to read. */
export interface StudyTable {
  title: string;
  header: string[];
  rows: string[][];
}

export interface StudyReport {
  /** A row for each condition and method. */
  summary: StudyRow[];
  /** A row for each set and method. */
  sets: StudyRow[];
  tables: StudyTable[];
  /** What a reader must know, such as a method that was not run or had fewer sets. */
  notes: string[];
  figures: { name: string; svg: string }[];
}

export interface Study {
  /** What `--methods` may name. All are run by default. */
  methods: readonly string[];
  takesImages?: boolean;
  run(options: StudyOptions): Promise<StudyReport>;
}
