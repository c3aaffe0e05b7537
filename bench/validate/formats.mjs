/** One mask in 24 encodings, and the public PNG, BMP, TIFF and Exif test suites. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { GranuloError } from '../../dist/errors.js';
import { openImageFile } from '../../dist/imaging/formats/open.js';
import { loadPipeline } from '../../dist/pipeline/settings/load.js';
import { measureImage } from '../../dist/pipeline/measure/image.js';
import { countPassing, readMicrograph, readRows } from './open.mjs';

/** Old-style JPEG and LogLuv. Every other compression in the suite is ordinary, and must be read. */
const RARE_COMPRESSIONS = ['6', '34676'];

/** For files that sharp refuses or misreads: the interleaved, little-endian samples by libtiff's tiffcp and tifffile. */
const FLOAT_DIGEST = '0c584ffb2f50f568c2f97313e38a16c7b9274300b3b846d9faf2d0a09ba1881f';
const SAMPLE_DIGESTS = {
  'minisblack-2c-8b-alpha.tiff': '205cb409fc5aac32893f6497cf7b3c57118cad975146924b640c2514f67cbb83',
  'test_float64_predictor2_be_lzw.tif': FLOAT_DIGEST,
  'test_float64_predictor2_le_lzw.tif': FLOAT_DIGEST,
};

const rasterOf = async (path) => (await (await openImageFile(readFileSync(path), path)).decode(0)).raster;
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** What our decoder gives, as RGBA on a scale of 0 to `scale`. */
async function decoded(path, scale) {
  const { data, channels, fullScale } = await rasterOf(path);
  const rgba = new Float32Array((4 * data.length) / channels);
  for (let i = 0, at = 0; i < rgba.length; i += 4, at += channels) {
    for (let c = 0; c < 3; c++) rgba[i + c] = (data[at + (channels > 2 ? c : 0)] * scale) / fullScale;
    rgba[i + 3] = channels % 2 === 0 ? (data[at + channels - 1] * scale) / fullScale : scale;
  }
  return rgba;
}

/** The colour under a wholly transparent pixel does not count. */
function agree(ours, reference, tolerance = 0) {
  const isHidden = (i) => i % 4 < 3 && reference[i - (i % 4) + 3] === 0;
  return (
    ours.length === reference.length &&
    ours.every((value, i) => Math.abs(value - reference[i]) <= tolerance || isHidden(i))
  );
}

const bySharp = (path) =>
  sharp(path, { ignoreIcc: true, failOn: 'error' }).toColourspace('srgb').ensureAlpha().raw().toBuffer();

async function encodings(dataDir, pipelineName) {
  const folder = join(dataDir, 'encodings');
  const pipeline = await loadPipeline(pipelineName);
  const zOf = async (file) =>
    (await measureImage(await readMicrograph(join(folder, file), pipeline.read), pipeline)).values.z;
  const isPaper = pipelineName === 'tgrain-paper';
  const expected = isPaper ? readJson(join(dataDir, 'encodings.json')).z : await zOf('grey8.png');
  const figure = `encodings: ${isPaper ? 'the reference z' : 'the same z'} with ${pipelineName}`;
  return countPassing(figure, readdirSync(folder), async (file) =>
    (await zOf(file))?.every((value, i) => Math.abs(value / expected[i] - 1) < 1e-9),
  );
}

function pngSuite(folder) {
  return countPassing(
    'formats: PngSuite files equal to their reference',
    readdirSync(join(folder, 'png')),
    async (file) => {
      const reference = readJson(join(folder, 'json', file.replace('.png', '.json')));
      const scale = reference.some((value) => value > 0xff) ? 0xffff : 0xff;
      return agree(await decoded(join(folder, 'png', file), scale), reference);
    },
  );
}

function bmpSuite(folder) {
  return countPassing(
    'formats: BMP files equal to their reference',
    readRows(join(folder, 'expected.csv')),
    async (row) =>
      agree(
        await decoded(join(folder, 'g', row.bmp), 0xff),
        await bySharp(join(folder, 'reference', row.reference_png)),
      ),
  );
}

/** Against its PNM twin or its digest, exactly; else against sharp, to within one 8-bit level. */
async function tiffIsRight(folder, { file }) {
  const path = join(folder, file);
  const twin = ['pbm', 'pgm', 'ppm'].map((extension) => path.replace(/tiff?$/, extension)).find(existsSync);
  if (twin) return agree(await decoded(path, 0xffff), await decoded(twin, 0xffff));
  const { data, premultiplied } = await rasterOf(path);
  if (file in SAMPLE_DIGESTS) return createHash('sha256').update(data).digest('hex') === SAMPLE_DIGESTS[file];
  const reference = await bySharp(path);
  // sharp divides the colours by an associated alpha; our decoder leaves that to the compositing.
  const weighted = (value, i) => (i % 4 === 3 ? value : (value * reference[i - (i % 4) + 3]) / 0xff);
  return agree(
    await decoded(path, 0xff),
    premultiplied ? Float32Array.from(reference, weighted) : reference,
    1,
  );
}

async function tiffSuite(folder) {
  const rows = readRows(join(folder, 'index.csv'));
  const rare = rows.filter(({ compression }) => RARE_COMPRESSIONS.includes(compression));
  const isRefused = ({ file }) =>
    readMicrograph(join(folder, file)).then(
      () => false,
      (error) => error instanceof GranuloError && /compression/.test(error.message),
    );
  return [
    await countPassing(
      'formats: ordinary TIFF files decoded rightly',
      rows.filter((row) => !rare.includes(row)),
      (row) => tiffIsRight(folder, row),
    ),
    await countPassing('formats: old-style JPEG and LogLuv TIFF files refused by cause', rare, isRefused),
  ];
}

/** The copies differ by their JPEG noise and a printed digit; a wrong turn differs by tens of levels. */
async function exifSuite(folder) {
  const read = (file) => readMicrograph(join(folder, file), { infoBar: 0, annotations: false });
  const [first, ...others] = readdirSync(folder)
    .filter((file) => file.endsWith('.jpg'))
    .sort();
  const upright = await read(first);
  return countPassing('formats: turned JPEG files read upright', others, async (file) => {
    const { width, grey } = await read(file);
    return (
      width === upright.width &&
      grey.reduce((sum, value, i) => sum + Math.abs(value - upright.grey[i]), 0) / grey.length < 5
    );
  });
}

export default async function formats(dataDir) {
  const folder = (name) => join(dataDir, 'formats', name);
  return [
    await encodings(dataDir, 'micrographs'),
    await encodings(dataDir, 'tgrain-paper'),
    await pngSuite(folder('png')),
    await bmpSuite(folder('bmp')),
    ...(await tiffSuite(folder('tiff'))),
    await exifSuite(folder('exif')),
  ];
}
