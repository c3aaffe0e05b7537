/** Pixel sizes and info bars of real instruments' files. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { calibrate } from '../../dist/imaging/calibration/calibrate.js';
import { sidecarReadings } from '../../dist/imaging/calibration/readings.js';
import { countPassing, readMicrograph, readRows } from './open.mjs';

/** For a side-car that comes without its image. */
function calibrateSidecar(path) {
  const size = { width: 1024, height: 1024 };
  return calibrate(size, sidecarReadings([{ name: path, bytes: readFileSync(path) }]), null);
}

/** An image with no calibration must come out with none. */
function sizeError(found, truth) {
  if (truth === '' || found === null) return truth === '' && found === null ? 0 : Infinity;
  return Math.abs(found / Number(truth) - 1);
}

async function barFigure(figure, folder, rows, settings) {
  let worst = 0;
  for (const { file, bar_rows: truth } of rows) {
    const { infoBarRows } = await readMicrograph(join(folder, file), { annotations: false, ...settings });
    worst = Math.max(worst, Math.abs(infoBarRows - Number(truth)));
  }
  return {
    figure: `${figure} (${rows.length} files)`,
    value: `${worst} rows`,
    target: '≤ 3 rows',
    met: worst <= 3,
  };
}

/** Above their bars, these pictures have nothing drawn on them; the powder and the seeds have no bar either. */
function nothingFalselyLeftOut(dataDir) {
  const files = ['instruments', 'nanorods', 'powder/images', 'seeds'].flatMap((folder) =>
    readdirSync(join(dataDir, folder), { recursive: true })
      .filter((file) => /\.(tiff?|png|jpg|bmp)$/.test(file))
      .map((file) => join(folder, file)),
  );
  return countPassing('plain images with no false annotation or bar', files, async (file) => {
    const { excluded, infoBarRows } = await readMicrograph(join(dataDir, file));
    return excluded.length === 0 && (infoBarRows === 0 || /^(instruments|nanorods)/.test(file));
  });
}

export default async function instruments(dataDir) {
  const [folder, nanorods] = [join(dataDir, 'instruments'), join(dataDir, 'nanorods')];
  const rows = readRows(join(folder, 'truth.csv'));
  const images = rows.filter(({ file }) => !file.endsWith('.hdr'));
  let worst = 0;
  for (const row of rows) {
    const path = join(folder, row.file);
    const { pixelSizeNm } = images.includes(row)
      ? await readMicrograph(path, { annotations: false })
      : calibrateSidecar(path);
    worst = Math.max(worst, sizeError(pixelSizeNm, row.nm_per_px));
  }
  return [
    {
      figure: `instruments: worst pixel size error (${rows.length} files)`,
      value: `${(100 * worst).toFixed(2)}%`,
      target: '≤ 2%',
      met: worst <= 0.02,
    },
    await barFigure('instruments: worst info bar error', folder, images),
    await barFigure('instruments: the same from the pixels alone', folder, images, { metadata: false }),
    await barFigure('nanorods: worst info bar error', nanorods, readRows(join(nanorods, 'truth.csv'))),
    await nothingFalselyLeftOut(dataDir),
  ];
}
