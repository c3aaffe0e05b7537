import type { Result } from '../result/schema.js';
import { describeReport } from './content/report.js';

/** Each chart of the report as an SVG document. Names have no extension, and hold none of the user's text. */
export function chartFiles(result: Result): { name: string; svg: string }[] {
  return describeReport(result)
    .sections.flatMap((section) => section.blocks)
    .flatMap((block) => (block.type === 'figures' ? block.figures : []))
    .map(({ name, svg }) => ({ name, svg }));
}
