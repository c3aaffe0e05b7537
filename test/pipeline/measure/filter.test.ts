import { describe, expect, it } from 'vitest';
import { keeperOf, keepSchema } from '../../../src/grains/measures/keep.js';
import { run } from '../../../src/index.js';
import { checkMeasuring, modelHeader } from '../../../src/models/file/header.js';
import { measureImage } from '../../../src/pipeline/measure/image.js';
import { loadPipeline } from '../../../src/pipeline/settings/load.js';
import { marksOf } from '../../../src/report/overlay/marks.js';
import { disc, grid, maskOf, micrograph, rod, WIDTH } from '../../segmentation/pictures.js';
import { squares, workspace } from '../../support/workspace.js';

const wanted = grid((x, y, i) => (i % 3 === 1 ? [] : disc(x, y, 8 + i / 2)));
const others = grid((x, y, i) => (i % 3 !== 1 ? [] : i < 6 ? disc(x, y, 24) : rod(x, y, 40, 8, i)));
const keep = { diameter: { max: '80nm' }, aspect: { max: 2 } };
const features = ['paper', 'general', 'tgrain', 'primitives'];

async function measured(shapes, measure, read = { pixelSize: '2nm' }) {
  return measureImage(
    micrograph(maskOf(shapes), read),
    await loadPipeline(undefined, { measure, segment: { method: 'mask' } }),
  );
}

describe('measure.keep', () => {
  it.each(['grain', 'image'])(
    'gives every figure of an image without those grains, in the %s frame',
    async (frame) => {
      const filtered = await measured([...wanted, ...others], { frame, features, keep });
      const clean = await measured(wanted, { frame, features });
      expect(filtered.values).toEqual({ ...clean.values, filteredCount: 4 });
      expect([filtered.grains, filtered.spectra]).toEqual([clean.grains, clean.spectra]);
      expect(filtered.segmentation.labels()).toEqual(clean.segmentation.labels());
    },
  );

  it('outlines what it left out in a colour of its own', async () => {
    const { segmentation, filteredOut } = await measured([...wanted, ...others], { keep });
    const image = micrograph(maskOf([]));
    const grains = { labels: segmentation.labels(), unfiltered: filteredOut.labels, isDoubtful: () => false };
    const marks = marksOf(image, grains, image);
    const [kept, gone] = [31, 91].map(
      (x) => marks[36 * WIDTH + filteredOut.labels.data.subarray(36 * WIDTH).indexOf(0, x) - 1],
    );
    expect(new Set([0, kept, gone]).size).toBe(3);
  });

  it('says so when it leaves nothing, or needs a pixel size', async () => {
    const { values } = await measured(wanted, { keep: { diameter: { min: '1mm' } } });
    expect(values).toMatchObject({
      status: 'empty',
      filteredCount: 8,
      message: expect.stringMatching(/leaves out every grain/),
    });
    await expect(measured(wanted, { keep }, {})).rejects.toThrow(
      /keep.diameter is bounded by 80nm.*--pixel-size/,
    );
  });

  it.each([
    [{ area: { min: '0.01um2' } }, { area: 100 }, { area: 99 }],
    [{ area: { max: '30px²' } }, { area: 30 }, { area: 31 }],
    [{ feretMax: { min: '12px', max: '0.3 µm' } }, { feretMax: 30 }, { feretMax: 11.9 }],
    [{ contact: { max: '20%' } }, { contact: 0.2 }, { contact: 0.21 }],
    [{ orientation: { min: 80, max: '100°' } }, { orientation: 90 }, { orientation: 101 }],
  ])('reads %j at 10 nm a pixel, ends included', (ranges, inside, outside) => {
    expect([inside, outside].map(keeperOf(keepSchema.parse(ranges), 10))).toEqual([true, false]);
  });

  it.each([
    [{ diameter: { max: 2 } }, /keep.diameter.max: Write a length with its unit/],
    [{ area: { max: '2um' } }, /Write an area/],
    [{ solidity: { min: 90 } }, /runs from 0 to 1/],
    [{ aspect: { min: 3, max: 2 } }, /must not exceed/],
    [{ aspect: {} }, /Give min, max or both/],
    [{ diametre: { max: '2um' } }, /nearest valid key is "diameter"/],
  ])('refuses %j', async (ranges, message) => {
    await expect(loadPipeline(undefined, { measure: { keep: ranges } })).rejects.toThrow(message);
  });

  it('is named by the verdict, the report and a reference that lacked it', async () => {
    const { at, text } = workspace({
      'in/a.pgm': squares(12, 40),
      'in/b.pgm': squares(13, 44),
      'in/c.pgm': squares(30, 12),
    });
    const options = { inputs: [at('in')], workers: 1 };
    await run({ ...options, out: at('all') });
    const qc = { specification: { d50: { max: '40px' } }, references: [at('all')] };
    const result = await run({
      ...options,
      out: at('out'),
      settings: { qc, measure: { keep: { area: { max: '400px2' } } } },
    });
    const sentence =
      'The verdict rests on a filter: measure.keep (area at most 400px2) left out 12 of 96 grains.';
    expect(result.qc.lots[0].reasons).toContain(sentence);
    expect(text('out/report.html')).toContain(sentence);
    expect(text('out/grains.csv').trim().split('\n')).toHaveLength(1 + 84);
    expect(result.qc.warnings.join()).toMatch(/other settings \(measure.keep\)/);
  });

  it('must be the same for a model as when it was fitted', () => {
    const [plain, sieved] = [{}, { keep }].map((more) => ({
      segment: {},
      measure: { frame: 'grain', ...more },
      pixelSizesNm: [],
    }));
    const header = (measuring) => modelHeader('lots', 'm', ['logAspect'], measuring);
    expect(() => checkMeasuring(header(sieved), sieved)).not.toThrow();
    expect(() => checkMeasuring(header(plain), sieved)).toThrow(
      /measure.keep was not set, and is now diameter/,
    );
    expect(() => checkMeasuring(header(sieved), plain)).toThrow(/and is now not set/);
  });
});
