/** What a report says, apart from how it looks. HTML and PDF both render this, so they cannot drift apart. */
import type { Verdict } from '../../qc/schema.js';
import type { Preview } from '../../result/image.js';

export type Tone = Verdict | 'neutral';

export interface TextCell {
  text: string;
  /** In smaller type below it, such as an interval. */
  note?: string;
  /** Makes it a verdict badge. */
  tone?: Tone;
  strong?: boolean;
  /** What it sorts by, where its text will not do. */
  sort?: number;
}
export type Cell = string | TextCell | { svg: string };

export interface Column {
  title: string;
  /** `prose` takes the spare width and wraps; `gauge` is left out where there is no room. */
  kind?: 'number' | 'prose' | 'hash' | 'gauge';
}

export interface Table {
  type: 'table';
  caption: string;
  columns: Column[];
  /** The first cell of a row is its heading. */
  rows: Cell[][];
  /** Marks a table that may be long: it can be sorted and searched, and print gives its start and names this file. */
  fullCopy?: string;
  /** Its rows hold no finding, so print gives only a few when it cannot give all. */
  routine?: boolean;
  /** Closed until asked for, on screen. */
  folded?: boolean;
}

export interface Figure {
  /** The name of its SVG file. It never holds a user's text. */
  name: string;
  title: string;
  caption: string;
  svg: string;
}

export interface Card {
  title: string;
  verdict: TextCell | null;
  /** Label and value. */
  figures: [string, TextCell][];
  lines: string[];
}

export interface CaptionedPreview {
  preview: Preview;
  caption: string;
  flag: string | null;
}

export type Block =
  | { type: 'paragraph'; text: string; small?: boolean }
  | { type: 'list'; items: string[] }
  | { type: 'notice'; title: string; items: string[] }
  | { type: 'facts'; title?: string; facts: [string, string][] }
  | { type: 'cards'; cards: Card[] }
  | { type: 'figures'; figures: Figure[] }
  | { type: 'gallery'; pictures: CaptionedPreview[]; imageCount: number }
  | Table;

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
}

export interface ReportContent {
  title: string;
  id: string;
  version: string;
  /** Label and value. A field left blank is shown in print only, to be filled in by hand. */
  fields: [string, string][];
  banner: { tone: Tone; headline: string; detail: string };
  /** What stands directly under the banner. */
  summary: Block[];
  sections: Section[];
}
