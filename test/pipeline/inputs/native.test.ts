import { expect, it } from 'vitest';
import { findInputs } from '../../../src/pipeline/inputs/find.js';
import { measure } from '../../../src/pipeline/run.js';
import { czi, dm, emd, emi, mrc, ser } from '../../imaging/formats/native/files.js';
import { workspace } from '../../support/workspace.js';
import { workbook } from '../../tables/workbooks.js';

const SIDE = 40;

/** A mask of one square. No two of these can be matched by their grains. */
function square(side) {
  const isInside = (i) => [i % SIDE, Math.floor(i / SIDE)].every((at) => at >= 5 && at < 5 + side);
  const values = Array.from({ length: SIDE ** 2 }, (_, i) => 255 * Number(isInside(i)));
  return { size: [SIDE, SIDE], width: SIDE, height: SIDE, values };
}

const tile = (side, place) => ({ width: SIDE, height: SIDE, values: square(side).values, ...place });
const measured = (at, settings?) => measure({ inputs: [at('in')], out: at('out'), workers: 1, settings });

it('takes an EMI file for the side-car of its series, and for an input only when it has none', () => {
  const series = ser([square(10)]);
  const { at } = workspace({
    'in/a.EMI': emi([{}]),
    'in/a_1.ser': series,
    'in/a_2.ser': series,
    'in/b_1.ser': series,
    'in/c.emi': emi([{}]),
    'in/._a.emi': '\0\x05\x16\x07',
  });
  const found = (...names) =>
    findInputs(names.map((name) => at(name))).files.map(({ file, sidecars }) => [file, ...sidecars]);
  const withEmi = ['a_1.ser', 'a_2.ser'].map((file) => [file, at('in/a.EMI')]);
  expect(found('in')).toEqual([...withEmi, ['b_1.ser'], ['c.emi']]);
  expect(found('in/a.EMI', 'in/a_1.ser')).toEqual(withEmi);
});

it('measures again when the EMI file changes, however far in', async () => {
  const sidecar = (mode) => emi([{ mode }], 2e6);
  const { at, put } = workspace({
    'in/a_1.ser': ser([{ ...square(10), steps: [1, 1] }]),
    'in/a.emi': sidecar('TEM Image'),
  });
  expect((await measured(at)).images).toMatchObject([{ status: 'ok' }]);
  put('in/a.emi', sidecar('TEM Diffraction'));
  await expect(measured(at)).rejects.toThrow('diffraction pattern');
});

it('measures a folder of every format, with lots from a workbook, and counts detectors as one field', async () => {
  const scanned = emi([{ mode: 'STEM nP Diffraction' }]);
  const { at } = workspace({
    'in/a.dm4': dm(
      [
        {
          ...square(10),
          axes: [
            [2, 'nm'],
            [2, 'nm'],
          ],
        },
      ],
      { version: 4 },
    ),
    'in/b.map': mrc({ ...square(11), angstroms: 20 }),
    'in/c.czi': czi([tile(12, { C: 0 }), tile(13, { C: 1 })], { metres: [2e-9, 2e-9] }),
    'in/d.czi': czi([tile(14, { C: 0 }), tile(15, { C: 1 })], { metres: [2e-9, 2e-9] }),
    'in/e.emd': emd([square(16), square(17)]),
    'in/f.emi': scanned,
    'in/f_1.ser': ser([square(18)]),
    'in/f_2.ser': ser([square(19)]),
    'in/g.emi': scanned,
    'in/g_1.ser': ser([square(20)]),
    'in/lots.xlsx': workbook({
      Lots: [['file', 'lot'], ...'a b c d e f_1 f_2 g_1'.split(' ').map((name) => [name, '007'])],
    }),
  });
  const { images } = await measured(at, { qc: { sampleSheet: at('in/lots.xlsx') } });
  expect(images).toHaveLength(11);
  images.forEach(({ d50, lot }, i) => {
    expect(d50).toBeCloseTo((2 * (10 + i) * 2) / Math.sqrt(Math.PI), 3);
    expect(lot).toBe('007');
  });
  expect(images.flatMap(({ name, sameFieldAs }) => (sameFieldAs ? `${name} = ${sameFieldAs}` : []))).toEqual([
    'c.czi (page 2) = c.czi (page 1)',
    'd.czi (page 2) = d.czi (page 1)',
    'e.emd (page 2) = e.emd (page 1)',
    'f_2.ser = f_1.ser',
  ]);
});

it('takes a detector that shows nothing for a view of the field, not for an empty field', async () => {
  const { at } = workspace({ 'in/a.emd': emd([square(0), square(12)]) });
  expect((await measured(at)).images).toMatchObject([
    { status: 'empty', sameFieldAs: 'a.emd (page 2)' },
    { status: 'ok' },
  ]);
});
