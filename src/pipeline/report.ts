import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { GranuloError } from '../errors.js';
import { reportSettingsSchema } from '../report/settings.js';
import { writing } from './files.js';
import { loadResult } from './inputs/load-result.js';
import { fingerprintOf } from './output/fingerprint.js';
import { type OutputFolder, writeFolder } from './output/folder.js';
import { isReportFile, isResultFile } from './output/layout.js';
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

/** A report may replace another report, but never the measurements of another result, nor stand beside them. */
function assertNoOtherResult(folder: OutputFolder, source: string): void {
  const present = join(folder.path, 'result.json');
  const holdsAnother = existsSync(present)
    ? writing(present, () => fingerprintOf(present) !== fingerprintOf(source))
    : folder.earlierFiles().some((name) => isResultFile(name) && !isReportFile(name));
  if (!holdsAnother) return;
  throw new GranuloError(
    `${folder.path} holds another result than ${source}, and a folder holds only one. Choose another --out.`,
  );
}

/** Renders a stored result again, without its images: the report, images.csv and lots.csv. */
export async function report(options: ReportOptions): Promise<{ warnings: string[] }> {
  const { path, value: stored } = loadResult(options.result);
  const given = Object.entries(options.settings?.report ?? {}).filter(([, value]) => value !== undefined);
  const merged = { report: { ...(stored.pipeline.report as object), ...Object.fromEntries(given) } };
  const settings = validate(z.object({ report: reportSettingsSchema }), optionsLayer(merged)).report;
  const result = { ...stored, pipeline: { ...stored.pipeline, report: settings } };
  const fill = async (folder: OutputFolder): Promise<{ warnings: string[] }> => {
    folder.protect([path]);
    assertNoOtherResult(folder, path);
    // A format that the folder already holds is rendered again, so that it is neither lost nor left out of date.
    const earlier = folder.earlierFiles();
    const asked = options.settings?.report;
    const pdf = asked?.pdf ?? (settings.pdf || earlier.includes('report.pdf'));
    const svg = asked?.svg ?? (settings.svg || earlier.some((name) => name.startsWith('charts/')));
    await writeTables(folder, result, settings);
    return { warnings: await writeReport(folder, result, { ...settings, pdf, svg }) };
  };
  return writeFolder(options.out, fill, isReportFile);
}
