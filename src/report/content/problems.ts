import type { Lot } from '../../qc/schema.js';
import { counted, listed } from '../../qc/wording.js';
import { firstFew, paragraph, section, type Context } from './blocks.js';
import type { Section } from './types.js';

const MOST_WARNINGS = 40;
/** A shorter table needs no search box. */
const SHORT_TABLE = 12;

/** Each warning once, after the names of the lots that it concerns. */
export function lotWarnings(lots: readonly Lot[]): string[] {
  const lotsOfWarning = new Map<string, string[]>();
  for (const { name, warnings } of lots) {
    for (const warning of warnings) lotsOfWarning.set(warning, [...(lotsOfWarning.get(warning) ?? []), name]);
  }
  return Array.from(lotsOfWarning, ([warning, names]) =>
    lots.length > 1 ? `${listed(names, 3)}: ${warning}` : warning,
  );
}

export function problemSection({ result, lots }: Context): Section {
  const { qc, images } = result;
  const warnings = new Set([
    ...(qc?.warnings ?? []),
    ...result.warnings,
    ...(qc?.reference?.warnings ?? []),
    ...lotWarnings(lots),
  ]);
  const rows = [
    ...images
      .filter(({ status }) => status !== 'ok')
      .map((image) => [image.name, image.status, [image.message ?? '', ...image.warnings].join(' ')]),
    ...images
      .filter(({ status, warnings }) => status === 'ok' && warnings.length > 0)
      .map((image) => [image.name, 'doubtful', image.warnings.join(' ')]),
  ];
  return section('problems', 'Failures and warnings', [
    rows.length === 0 && paragraph('No image failed or carries a warning.'),
    { type: 'list', items: firstFew([...warnings], MOST_WARNINGS, 'result.json') },
    {
      type: 'table',
      caption: `${counted(rows.length, 'flagged image')}`,
      fullCopy: rows.length > SHORT_TABLE ? 'images.csv' : undefined,
      columns: [{ title: 'Image' }, { title: 'Status' }, { title: 'Why', kind: 'prose' }],
      rows,
    },
  ]);
}
