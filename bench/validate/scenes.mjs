/** Drawn scenes that trip a segmenter, each run as its truth.json says. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as granulo from '../../dist/index.js';

/** Where a warning will not do: the scale, the field or the classes can be known from the file. */
const MUST_BE_RIGHT =
  /^(control|petri-dish|round-aperture|stitched-padding|class-mask|boundary-map|gatan-tiff|flatbed-dpi)/;
const TOLERANCE = { count: 0.1, d50: 0.08, pixelSize: 0.01, coverage: 0.1, fieldArea: 0.01 };
/** These say nothing of what may be wrong in a scene. */
const ROUTINE_WARNING = /Fewer than \d+ grains|^\d+ items|one image|pixel size is known/;

async function resultOf(folder, [command, input, ...flags]) {
  if (flags.length > 0 && (flags.length !== 2 || flags[0] !== '--pixel-size'))
    throw new Error(`Unknown flags: ${flags}`);
  const out = mkdtempSync(join(tmpdir(), 'granulo-scene-'));
  try {
    const settings = { read: { pixelSize: flags[1] }, output: { overlays: false } };
    return await granulo[command]({ inputs: [join(folder, input)], out, workers: 1, settings });
  } catch (error) {
    if (!(error instanceof granulo.GranuloError)) throw error;
    // A run in which no image holds a grain ends in an error, and keeps its result.
    return JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
  } finally {
    rmSync(out, { recursive: true });
  }
}

function outcomeOf(truth, { images, qc, warnings }) {
  const measured = images.filter(({ status }) => status === 'ok');
  const count =
    qc?.lots[0].grainCount ??
    measured.reduce((total, image) => total + image.grainCount - image.edgeGrainCount, 0);
  const { d50, pixelSizeNm, coverage, fieldArea } = measured[0] ?? {};
  const isNear = (value, wanted, name) => !wanted || Math.abs(value / wanted - 1) <= TOLERANCE[name];
  const isRight =
    truth.grainCount === 0
      ? count === 0
      : isNear(count, truth.grainCount, 'count') &&
        [truth.d50Px, truth.interiorD50Px].some(
          (wanted) => wanted && isNear(d50 / (pixelSizeNm ?? 1), wanted, 'd50'),
        ) &&
        isNear(pixelSizeNm, truth.pixelSizeNm, 'pixelSize') &&
        isNear(coverage, truth.coverage, 'coverage') &&
        isNear(fieldArea, truth.fieldAreaPx, 'fieldArea');
  if (isRight) return 'right';
  const said = [...warnings, ...images.flatMap((image) => [...image.warnings, image.message ?? []].flat())];
  return said.some((text) => !ROUTINE_WARNING.test(text)) ? 'warned' : 'wrong';
}

export default async function scenes(dataDir) {
  const folder = join(dataDir, 'cases', 'scenes');
  const { cases } = JSON.parse(readFileSync(join(folder, 'truth.json'), 'utf8'));
  const names = { right: [], warned: [], wrong: [] };
  for (const [name, truth] of Object.entries(cases))
    names[outcomeOf(truth, await resultOf(folder, truth.args))].push(name);
  const valueOf = (some) =>
    `${some.length} of ${Object.keys(cases).length}${some.length > 0 ? ` (${some.join(', ')})` : ''}`;
  return [
    {
      figure: 'scenes: not right, with a warning',
      value: valueOf(names.warned),
      target: 'none of scale, field or classes',
      met: !names.warned.some((name) => MUST_BE_RIGHT.test(name)),
    },
    {
      figure: 'scenes: wrong, with no warning',
      value: valueOf(names.wrong),
      target: 'none',
      met: names.wrong.length === 0,
    },
  ];
}
