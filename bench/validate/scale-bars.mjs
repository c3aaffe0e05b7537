/**
 * Printed scale bars, on pictures saved as plain PNG. scale-bars.csv is model-labelled: a model read each EMPS label, and
 * for the test part each bar's ends, from contact sheets. The parts are split by paper.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { encodeGreyPng } from '../../dist/imaging/encode.js';
import { openImage } from '../../dist/imaging/read.js';
import { readSettingsSchema } from '../../dist/imaging/settings.js';
import { parseLengthNm } from '../../dist/numeric/units.js';
import { countPassing, percent, readMicrograph, readRows } from './open.mjs';

const LABELS = fileURLToPath(new URL('scale-bars.csv', import.meta.url));
const FOLDERS = { emps: 'outlined/emps/images', particles: 'particles/images' };
/** The ends in the table were judged by eye, to about this many pixels. */
const END_SLACK = 3;
/** Model-read labels of the instruments' pictures. The others have no bar. */
const PRINTED = [
  [/^jeol.*1000x/, '10um'],
  [/^jeol/, '100um'],
  [/^sem_[12]/, '1um'],
  [/^sem_[34]/, '2um'],
];
const ONLY_THE_BAR = { annotations: false, infoBar: 0, region: 'none' };

async function instrumentFigures(dataDir) {
  const rows = ['instruments', 'nanorods']
    .flatMap((set) => readRows(join(dataDir, set, 'truth.csv')).map((row) => ({ ...row, set })))
    .map((row) => ({ ...row, label: PRINTED.find(([pattern]) => pattern.test(row.file))?.[1] }))
    .filter(({ label }) => label);
  const [errors, answers] = [[], []];
  for (const { set, file, label, nm_per_px: truth } of rows) {
    const { width, height, grey } = await readMicrograph(join(dataDir, set, file), ONLY_THE_BAR);
    const image = await openImage({
      bytes: await encodeGreyPng({ width, height, data: grey }),
      fileName: file,
    });
    const measure = (scaleBar) => image.readPage(0, readSettingsSchema.parse({ ...ONLY_THE_BAR, scaleBar }));
    errors.push(Math.abs((await measure(label)).pixelSizeNm / Number(truth) - 1));
    answers.push({ file, label, found: (await measure('read')).scaleBar });
  }
  const worst = Math.max(...errors);
  return [
    {
      figure: `typed bar: worst pixel size error (${rows.length} instrument and nanorod pictures)`,
      value: percent(worst, 2),
      target: '≤ 1.5%',
      met: worst <= 0.015,
    },
    ...(await readingFigures('instruments and nanorods', answers)),
  ];
}

/** A picture with no label must get no answer. */
async function readingFigures(name, answers) {
  const labelled = answers.filter(({ label }) => label);
  const answered = labelled.filter(({ found }) => found).length;
  return [
    {
      figure: `read, ${name}: labels answered`,
      value: `${answered} of ${labelled.length} (${percent(answered / labelled.length, 0)})`,
      target: '≥ 80%',
      met: answered >= 0.8 * labelled.length,
    },
    await countPassing(
      `read, ${name}: answers right in every digit and the unit`,
      answers.filter(({ found }) => found),
      ({ found, label }) => label !== '' && parseLengthNm(found.text) === parseLengthNm(label),
    ),
  ];
}

async function empsFigures(dataDir) {
  const answers = [];
  for (const row of readRows(LABELS).filter(({ part }) => part === 'test')) {
    const bytes = readFileSync(join(dataDir, FOLDERS[row.set], row.file));
    const image = await openImage({ bytes, fileName: row.file });
    const measure = (scaleBar) => image.readPage(0, readSettingsSchema.parse({ ...ONLY_THE_BAR, scaleBar }));
    const [read, typed, plain] = [await measure('read'), await measure('1um'), await measure(null)];
    answers.push({ ...row, found: read.scaleBar, typed: typed.scaleBar, hinted: plain.showsScaleBar });
  }
  const barred = answers.filter(({ left }) => left !== '');
  const share = (rows, key) => `${rows.filter((row) => row[key]).length} of ${rows.length}`;
  const endsAgree = (bar, { left, right }) =>
    !bar || (left !== '' && Math.max(Math.abs(bar.left - left), Math.abs(bar.right - right)) <= END_SLACK);
  return [
    ...(await readingFigures('EMPS', answers)),
    { figure: 'typed, EMPS: bars measured', value: share(barred, 'typed') },
    await countPassing(
      `EMPS: bars measured, typed or read, whose ends are within ${END_SLACK} pixels`,
      answers.filter(({ found, typed }) => found ?? typed),
      (row) => endsAgree(row.found, row) && endsAgree(row.typed, row),
    ),
    { figure: 'hint, EMPS: pictures with a bar', value: share(barred, 'hinted') },
    {
      figure: 'hint, EMPS: pictures with none',
      value: share(
        answers.filter(({ bar }) => bar === 'none'),
        'hinted',
      ),
    },
  ];
}

export default async function bars(dataDir) {
  return [...(await instrumentFigures(dataDir)), ...(await empsFigures(dataDir))];
}
