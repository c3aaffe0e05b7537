/**
 * Writes what follows from the source: the JSON Schemas, and the tables in docs/ that stand between
 * `<!-- table: NAME -->` and `<!-- end -->`. With --check, it only says whether they are current.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { FEATURE_GROUPS } from '../dist/features/registry.js';
import { MEASURES } from '../dist/grains/measures/registry.js';
import { FORMATS } from '../dist/imaging/formats/registry.js';
import { LIMITS } from '../dist/limits.js';
import { modelFileSchema } from '../dist/models/file/model-file.js';
import { pipelineSchema } from '../dist/pipeline/settings/schema.js';
import { LIMIT_EXAMPLES } from '../dist/qc/verdict/limit.js';
import { resultSchema } from '../dist/result/schema.js';
import { reviewSchema } from '../dist/review/edits/schema.js';

const SCHEMAS = Object.fromEntries(
  Object.entries({
    pipeline: pipelineSchema,
    result: resultSchema,
    model: modelFileSchema,
    review: reviewSchema,
  }).map(([name, schema]) => [
    name,
    { title: `granulo ${name} file`, ...z.toJSONSchema(schema, { io: 'input' }) },
  ]),
);
const WORDS = {
  integer: 'whole number',
  string: 'text',
  boolean: 'true, false',
  object: 'keys',
  null: '`null`',
};

const code = (value) => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``;
const alternatives = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(alternatives) ?? [schema];

function formOf(schema) {
  const forms = alternatives(schema).flatMap((form) => {
    if (form.enum || form.const !== undefined) return (form.enum ?? [form.const]).map(code);
    if (form.type === 'array') return `list of ${formOf(form.items ?? {})}`;
    return [form.type ?? 'any'].flat().map((type) => WORDS[type] ?? type);
  });
  return [...new Set(forms)].join(', ');
}

/** Every key under a schema, as [path, its schema], down to `depth` levels. */
function keysOf(schema, depth, prefix = '') {
  const keys = alternatives(schema).flatMap((form) => {
    if (form.items) return keysOf(form.items, depth, prefix.replace(/\.$/, '[].'));
    return Object.entries(form.properties ?? {}).flatMap(([key, child]) => [
      [prefix + key, child],
      ...(depth > 1 && !['specification', 'keep'].includes(key)
        ? keysOf(child, depth - 1, `${prefix}${key}.`)
        : []),
    ]);
  });
  const merged = new Map();
  for (const [path, child] of keys) {
    merged.set(path, merged.has(path) ? { ...merged.get(path), anyOf: [merged.get(path), child] } : child);
  }
  return [...merged];
}

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell ?? '').replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n');
}

function stageTables() {
  const brief = (value) =>
    value === undefined || /^\{|.{40}/.test(JSON.stringify(value)) ? '' : code(value);
  const rows = (keys) =>
    keys.map(([path, key]) => [code(path), formOf(key), brief(key.default), key.description]);
  const header = ['Key', 'Takes', 'Default', 'Meaning'];
  const top = keysOf(SCHEMAS.pipeline, 1);
  const stages = top.filter(([, stage]) => stage.properties);
  const sections = stages.map(
    ([name, stage]) => `## ${name}\n\n${stage.description}\n\n${table(header, rows(keysOf(stage, 4)))}`,
  );
  return [table(header, rows(top.filter(([, key]) => !key.properties))), ...sections].join('\n\n');
}

function fieldTable(schema) {
  return table(
    ['Field', 'Holds', 'Meaning'],
    keysOf(schema, 1).map(([path, key]) => [code(path), formOf(key), key.description]),
  );
}

const LIMIT_NAMES = {
  pixelsPerImage: 'Pixels in an image',
  imageFileBytes: 'Bytes in an image file',
  pagesPerFile: 'Pages in a stack',
  grainsPerImage: 'Grains in an image',
  outlinePixelsPerGrain: "Length of one grain's outline, holes included, in pixels",
  outlinePixelsPerImage: "Length of all of an image's outlines, in pixels",
  piecesAndHolesPerGrain: 'Pieces and holes in one grain',
  regionCorners: 'Corners of the polygon in `read.region`',
  regionRuns: 'Stretches of white in all the rows of its mask file',
  entriesPerFile: 'Tags in a DM3 or DM4 file, or tiles in a CZI file',
  sidecarBytes: 'Bytes in a side-car',
  emiBytes: 'Bytes in an EMI side-car',
  tableBytes: 'Bytes in a table',
  workbookBytes: 'Bytes in an .xlsx workbook, once unpacked',
  tableRows: 'Rows in a table, or generated images of one class',
  tableColumns: 'Columns in a table',
  tableCells: 'Cells in a table',
  clusters: 'Clusters',
  exactItems: 'Items for an exact answer with two clusters',
  pairwiseMethodRows: 'Rows for the linkages, the Gibbs samplers and Pseed',
  classicalMethodCells: 'Rows × columns for k-means and the other classical methods',
  experimentSets: 'Sets for each condition of an experiment',
  storedFileBytes: 'Bytes in a stored result, model or review',
  weightsBytes: 'Bytes in the file of `segment.weights`',
  reviewRequestBytes: 'Bytes in one change from the review page',
  pipelineBytes: 'Bytes in a pipeline file',
  pipelineDepth: 'Levels of nesting in a pipeline file',
  modelStates: 'States in a fitted model',
};

function limitRow([key, value]) {
  if (!LIMIT_NAMES[key]) throw new Error(`Name the limit ${key} in scripts/write-reference.mjs.`);
  return [LIMIT_NAMES[key], value.toLocaleString('en')];
}

const { images, clustering, qc } = SCHEMAS.result.properties;
const TABLES = {
  stages: stageTables,
  limits: () => table(['Quantity', 'At most'], Object.entries(LIMITS).map(limitRow)),
  result: () => fieldTable(SCHEMAS.result),
  review: () => fieldTable(SCHEMAS.review),
  image: () => fieldTable(images),
  clustering: () => fieldTable(clustering),
  qc: () => fieldTable(qc),
  lot: () => fieldTable(alternatives(qc)[0].properties.lots),
  formats: () =>
    table(
      ['Format', 'Read'],
      FORMATS.map(({ name, reads }) => [name, reads]),
    ),
  measures: () =>
    table(
      ['Measure', 'Definition', 'Range', 'Limit on its mean'],
      Object.entries(MEASURES).map(([name, { definition, range, mean }]) => [
        code(name),
        definition,
        range,
        mean &&
          code(mean.kind === 'number' && range.startsWith('0 to 1') ? '0.9' : LIMIT_EXAMPLES[mean.kind]),
      ]),
    ),
  features: () =>
    table(
      ['Group', 'Column', 'Unit', 'Formula'],
      FEATURE_GROUPS.flatMap((group) =>
        group.features.map(({ name, unit, formula }) => [
          group.name,
          code(name),
          unit.replace('{length}', 'nm or px'),
          formula,
        ]),
      ),
    ),
};

const files = Object.entries(SCHEMAS).map(([name, schema]) => [
  `schemas/${name}.json`,
  JSON.stringify(schema),
]);
for (const path of readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)) {
  const fill = (_, name) => `<!-- table: ${name} -->\n\n${TABLES[name]()}\n\n<!-- end -->`;
  const text = readFileSync(path, 'utf8');
  if (text.includes('<!-- table:'))
    files.push([path, text.replace(/<!-- table: (\w+) -->.*?<!-- end -->/gs, fill)]);
}

mkdirSync('schemas', { recursive: true });
for (const [path, raw] of files) {
  const text = await format(raw, { ...(await resolveConfig(path)), filepath: path });
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is out of date. Run "npm run docs".`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
  }
}
