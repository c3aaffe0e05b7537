import type {
  GalleryPage,
  ImageFacts,
  ImageSheet,
  LotHistogram,
  Overview,
  SavedCorrections,
  MethodTrial,
} from './answers.js';

/** The answer to each request. */
export interface Answers {
  /** Null when nothing has changed. */
  overview: Overview | null;
  sheet: ImageSheet;
  facts: ImageFacts;
  histogram: LotHistogram | null;
  gallery: GalleryPage;
  /** These three are answered once the change is on the disk. */
  correct: SavedCorrections;
  undo: SavedCorrections;
  redo: SavedCorrections;
  trial: MethodTrial;
  setUp: { message: string };
  calibrate: { message: string };
  report: { warnings: string[] };
  exportTraining: { message: string };
}
