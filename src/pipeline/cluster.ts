import { clusterTable } from '../clustering/cluster.js';
import type { Clustering } from '../clustering/schema.js';
import { GranuloError } from '../errors.js';
import type { FeatureTable } from '../features/types.js';
import { LIMITS } from '../limits.js';
import type { Model } from '../models/types.js';
import { readFeatureTable } from '../tables/features.js';
import { availableFeatures, featureTableOf } from './feature-table.js';
import { readLimited } from './files.js';
import { loadModel } from './inputs/load-model.js';
import { loadResult } from './inputs/load-result.js';
import { loadPipeline } from './settings/load.js';
import type { PipelineSettings } from './settings/schema.js';

/** Features held in memory: a row an item, a cell a column. */
export interface NumericTable {
  columns: readonly string[];
  rows: readonly (readonly number[])[];
  /** A name for each row. By default, its number from 1. */
  items?: readonly string[];
}

export interface ClusterOptions {
  /** The path of a CSV, TSV or .xlsx file or of a result.json, or the numbers themselves. */
  table: string | NumericTable;
  /** A shipped pipeline by name, or a YAML file, whose cluster stage and seed are used. */
  pipeline?: string;
  /** Overrides of the pipeline, in the shape of its file. */
  settings?: Pick<PipelineSettings, 'cluster' | 'seed'>;
}

function fromNumbers({ columns, rows, items }: NumericTable, model: Model, wanted?: string[]): FeatureTable {
  if (rows.length > LIMITS.tableRows)
    throw new GranuloError(`The table has more than ${LIMITS.tableRows} rows. Cluster a sample of it.`);
  if (items && items.length !== rows.length)
    throw new GranuloError(
      `The table has ${rows.length} rows but ${items.length} items. Name every row, or none.`,
    );
  const chosen = wanted ?? model.selectColumns(columns);
  const missing = chosen.find((column) => !columns.includes(column));
  if (missing !== undefined)
    throw new GranuloError(`The table has no column "${missing}". Choose among ${columns.join(', ')}.`);
  const places = chosen.map((column) => columns.indexOf(column));
  const cellsOf = (row: readonly number[], i: number): number[] => {
    if (row.length !== columns.length)
      throw new GranuloError(
        `Row ${i + 1} has ${row.length} cells for ${columns.length} columns. Give a cell for each.`,
      );
    const bad = places.find((place) => !Number.isFinite(row[place]));
    if (bad !== undefined)
      throw new GranuloError(
        `Row ${i + 1}, column ${columns[bad]} is not a finite number. Mend it, or leave the row out.`,
      );
    return places.map((place) => row[place]);
  };
  return {
    items: rows.map((_, i) => items?.[i] ?? String(i + 1)),
    columns: chosen,
    rows: rows.map(cellsOf),
    lengthUnit: null,
    grainCounts: null,
  };
}

function fromResult(
  path: string,
  model: Model,
  wanted?: string[],
): { table: FeatureTable; warnings: string[] } {
  const { images } = loadResult(path).value;
  try {
    const columns = wanted ?? model.selectColumns(availableFeatures(images));
    const { table, leftOut, warnings } = featureTableOf(images, columns);
    const omissions = leftOut.map(({ image, reason }) => `${image.name} was not clustered: ${reason}.`);
    return { table, warnings: [...warnings, ...omissions] };
  } catch (error) {
    throw error instanceof GranuloError ? new GranuloError(`${path}: ${error.message}`) : error;
  }
}

/** Clusters the rows of any table of features. */
export async function cluster(options: ClusterOptions): Promise<Clustering> {
  const { cluster: settings, seed } = await loadPipeline(options.pipeline, options.settings);
  const { model } = await loadModel(settings);
  const source = options.table;
  if (typeof source !== 'string')
    return clusterTable(fromNumbers(source, model, settings.columns), model, settings, seed);

  const choice = {
    columns: settings.columns,
    choose: (available: readonly string[]) => model.selectColumns(available),
  };
  const { table, warnings } = /\.json$/i.test(source)
    ? fromResult(source, model, settings.columns)
    : readFeatureTable(readLimited(source, LIMITS.tableBytes), source, choice);
  try {
    const clustering = await clusterTable(table, model, settings, seed);
    return { ...clustering, warnings: [...warnings, ...clustering.warnings] };
  } catch (error) {
    throw error instanceof GranuloError
      ? new GranuloError([`${source}: ${error.message}`, ...warnings].join(' '))
      : error;
  }
}
