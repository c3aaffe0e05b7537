import { stringify } from 'csv-stringify/sync';
import { type OutputFolder, writeFolder } from '../pipeline/output/folder.js';
import type { ExperimentResult } from './experiment.js';
import { STUDIES, type StudyName } from './registry.js';
import type { StudyRow } from './scores.js';
import type { StudyReport, StudyTable } from './study.js';

function formatTable({ title, header, rows }: StudyTable): string {
  const widths = header.map((name, j) => Math.max(name.length, ...rows.map((row) => row[j].length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, j) => cell.padEnd(widths[j])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [title, '', ...[header, rule, ...rows].map(line)].join('\n');
}

/** The tables and notes as Markdown, with columns aligned for a terminal. */
export function formatReport({ tables, notes }: StudyReport): string {
  return `${[...tables.map(formatTable), ...notes].join('\n\n')}\n`;
}

function csvOf(rows: StudyRow[]): string {
  return stringify(rows, { header: true, columns: [...new Set(rows.flatMap((row) => Object.keys(row)))] });
}

/** Each file's name starts with the study's, so that studies can share a folder. */
function fileNames(study: string): Record<'result' | 'text' | 'summary' | 'sets', string> {
  return { result: `${study}.json`, text: `${study}.md`, summary: `${study}.csv`, sets: `${study}-sets.csv` };
}

/** Runs a study with its folder locked, so that a folder that cannot take the files is refused before the work. */
export async function writeExperiment<Outcome extends { result: ExperimentResult; report: StudyReport }>(
  out: string,
  study: StudyName,
  run: () => Promise<Outcome>,
): Promise<Outcome> {
  const names = fileNames(study);
  const fill = async (folder: OutputFolder): Promise<Outcome> => {
    await folder.assertWritable(Object.values(names));
    const outcome = await run();
    const { result, report } = outcome;
    await folder.write(names.result, `${JSON.stringify(result, null, 2)}\n`);
    await folder.write(names.text, formatReport(report));
    await folder.write(names.summary, csvOf(report.summary));
    await folder.write(names.sets, csvOf(report.sets));
    for (const { name, svg } of report.figures) await folder.write(name, svg);
    return outcome;
  };
  return writeFolder(out, fill, (name) => STUDIES[study].figures?.test(name) ?? false);
}
