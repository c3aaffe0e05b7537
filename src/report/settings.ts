import { z } from 'zod';

/** Long enough for a postal address, short enough to leave the verdict on the first page. */
const FIELD_LENGTH = 300;

function field(description: string): z.ZodOptional<z.ZodString> {
  return z.string().max(FIELD_LENGTH).optional().describe(description);
}

export const reportSettingsSchema = z.strictObject({
  title: z.string().max(FIELD_LENGTH).default('Grain analysis report').describe("The report's heading."),
  lab: field('The laboratory that issues the report.'),
  customer: field('Whom the report is for.'),
  operator: field('Who made the measurement.'),
  sample: field('What was measured.'),
  date: field('The date to print, as typed. By default, the day of the run in UTC.'),
  pdf: z.boolean().default(false).describe('Also write report.pdf.'),
  svg: z.boolean().default(false).describe('Also write each chart as an SVG file.'),
  csvDialect: z
    .enum(['decimal-point', 'decimal-comma'])
    .default('decimal-point')
    .describe('`decimal-comma` writes 1,5 for 1.5, with semicolons between cells.'),
});
export type ReportSettings = z.infer<typeof reportSettingsSchema>;
