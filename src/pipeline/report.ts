import { z } from 'zod';
import { reportSettingsSchema } from '../report/settings.js';
import { loadResult } from './inputs/load-result.js';
import { writeFolder } from './output/folder.js';
import { writeReport, writeTables } from './output/write-result.js';
import { optionsLayer } from './settings/load.js';
import type { PipelineSettings } from './settings/schema.js';
import { validate } from './settings/validate.js';

export interface ReportOptions {
  /** A stored result.json, or the folder that holds it. */
  result: string;
  /** The folder to write to. */
  out: string;
  /** Overrides of the report stage that the result was made with. */
  settings?: Pick<PipelineSettings, 'report'>;
}

/** Renders a stored result again, without its images: the report, images.csv and lots.csv. */
export async function report(options: ReportOptions): Promise<{ warnings: string[] }> {
  const stored = loadResult(options.result).value;
  const given = Object.entries(options.settings?.report ?? {}).filter(([, value]) => value !== undefined);
  const merged = { report: { ...(stored.pipeline.report as object), ...Object.fromEntries(given) } };
  const settings = validate(z.object({ report: reportSettingsSchema }), optionsLayer(merged)).report;
  const result = { ...stored, pipeline: { ...stored.pipeline, report: settings } };
  return writeFolder(options.out, async (folder) => {
    await writeTables(folder, result, settings);
    return { warnings: await writeReport(folder, result, settings) };
  });
}
