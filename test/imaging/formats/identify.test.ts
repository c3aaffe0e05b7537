import { expect, it } from 'vitest';
import { encodeGreyPng, encodeLabelPng } from '../../../src/imaging/encode.js';
import { classifyFile, isOwnOutput, sidecarNames } from '../../../src/imaging/formats/identify.js';
import { openImage } from '../../../src/imaging/read.js';
import { read, tiff } from '../files.js';

const bytes = (text: string): Buffer => Buffer.from(text, 'latin1');

it.each([
  ['Thumbs.db', '\xd0\xcf\x11\xe0'],
  ['.DS_Store', '\0\0\0\x01Bud1'],
  ['lot/._a.tif', '\0\x05\x16\x07'],
  ['a.txt', '$CM_MAG 95'],
  ['notes.txt', 'BMW samples, second batch'],
  ['plan.txt', 'P1 is the first lot'],
  ['main.js.map', '{"version":3}'],
  ['route.txt', `${'-'.repeat(208)}MAP of the lab`],
  ['~$lots.xlsx', '\x04Jane'],
  ['data.h5', '\x89HDF\r\n\x1a\n'],
])('passes over %s', (name, head) => {
  expect(classifyFile(bytes(head), name)).toBe('other');
});

it('knows an image by its content, whatever its name', () => {
  expect(classifyFile(tiff({ width: 1, height: 1 }), 'scan.001')).toBe('image');
});

it.each([
  ['a.nd2', '\0\0\0\x0cjP  \r\n', /Nikon ND2.*Export it as TIFF from NIS-Elements/],
  ['renamed', '\xda\xce\xbe\x0a', /Nikon ND2/],
  ['a.LIF', 'p\0\0\0', /Leica LIF.*Export it as TIFF from LAS X/],
  ['a.heic', '\0\0\0\x18ftypheic', /HEIC.*Export it as TIFF or PNG/],
  ['a.dm3', '\0\0\0\x03', /content is not .*Gatan DM3/],
  ['renamed', 'ZISRAWFILE\0', /cut short/],
  ['lot/a.emi', 'JK\0\x02', /side-car of its pictures, a_1.ser/],
  ['a.png', '', /a.png: the file is empty/],
  ['a.tif', '<html>', /content is not PNG/],
])('makes a failed row of %s', async (fileName, head, message) => {
  expect(classifyFile(bytes(head), fileName)).toBe('image');
  await expect(openImage({ bytes: bytes(head), fileName })).rejects.toThrow(message);
});

it('names the side-cars of JEOL, Hitachi and TESCAN', () => {
  expect(sidecarNames('v1.2/a.b.tif')).toEqual(
    expect.arrayContaining(['v1.2/a.b.txt', 'v1.2/a.b-tif.hdr', 'v1.2/a.b.hdr']),
  );
  expect(sidecarNames('v1.2/a')).toEqual(['v1.2/a.hdr', 'v1.2/a.txt']);
});

it('knows its own label images, which stay readable, from generated input', async () => {
  const labels = { width: 2, height: 1, data: Uint16Array.of(0, 300) };
  const marked = await encodeLabelPng(labels);
  expect([isOwnOutput(marked), isOwnOutput(await encodeGreyPng(labels))]).toEqual([true, false]);
  expect((await read(marked)).values).toEqual([0, 300]);
});
