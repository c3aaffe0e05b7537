import { describe, expect, it } from 'vitest';
import { measure } from '../../../src/index.js';
import { workspace } from '../../support/workspace.js';
import { read, tiff } from '../files.js';

const size = { width: 4, height: 2 };
/** An image whose pixels are `nm` wide. */
const image = (nm: number, data: string, sizes = ''): string =>
  `<Image><Pixels SizeX="4" SizeY="2" ${sizes} PhysicalSizeX="${nm / 1000}">${data}</Pixels></Image>`;
const xml = (content: string, root = ''): string =>
  `<?xml version="1.0"?><!-- a > b --><OME ${root}>${content}</OME>`;
const file = (description: string, pages = 1): Buffer =>
  tiff({ ...size, tags: { 270: description } }, ...Array.from({ length: pages - 1 }, () => size));
const inFile = (name: string, attributes = ''): string =>
  `<TiffData ${attributes}><UUID FileName="${name}.ome.tif">\n  urn:uuid:${name}\n</UUID></TiffData>`;

async function pagesOf(bytes: Buffer) {
  const { pageCount } = await read(bytes);
  return Promise.all(Array.from({ length: pageCount }, (_, page) => read(bytes, { page })));
}

describe('OME pages', () => {
  const two = 'SizeT="2"';
  const reversed = image(1, '<TiffData IFD="1"/>') + image(5, '<TiffData IFD="0"/>');

  it.each([
    ['in reverse', xml(reversed), [5, 1]],
    ['with a namespace prefix', xml(reversed).replace(/<(\/?)([A-Z])/g, '<$1ome:$2'), [5, 1]],
    [
      'interleaved',
      xml(
        image(1, '<TiffData IFD="0"/><TiffData IFD="2" FirstT="1"/>', two) + image(5, '<TiffData IFD="1"/>'),
      ),
      [1, 5, 1],
    ],
    [
      'by PlaneCount',
      xml(image(1, '<TiffData IFD="1" PlaneCount="2"/>', two) + image(5, '<TiffData PlaneCount="1"/>')),
      [5, 1, 1],
    ],
    [
      'by NumPlanes',
      xml(image(1, '<TiffData IFD="1" NumPlanes="2"/>', two) + image(5, '<TiffData IFD="0"/>')),
      [5, 1, 1],
    ],
    ['with bare elements', xml(image(1, '<TiffData/>', two) + image(5, '<TiffData/>')), [1, 1, 5]],
    ['with no elements', xml(image(1, '', two) + image(5, '')), [1, 1, 5]],
    ['with one left out', xml(image(1, '<TiffData IFD="1"/>')), [null, 1]],
    ['by the file’s UUID', xml(image(1, inFile('a')) + image(5, inFile('b')), 'UUID="urn:uuid:b"'), [5]],
    [
      'in a renamed file that is the only one named',
      xml(image(1, inFile('a', 'IFD="1"')) + image(5, inFile('a', 'IFD="0"'))),
      [5, 1],
    ],
    ['in a renamed file of a set with one scale', xml(image(5, inFile('a')) + image(5, inFile('b'))), [5]],
  ])('are matched %s', async (_, description, sizes) => {
    const pages = await pagesOf(file(description, sizes.length));
    expect(pages.map(({ pixelSizeNm }) => pixelSizeNm)).toEqual(sizes);
  });

  it('keep their own XML in files joined end to end', async () => {
    const joined = tiff(
      ...[1, 5].map((nm) => ({ ...size, tags: { 270: xml(image(nm, '<TiffData IFD="0"/>')) } })),
    );
    expect((await pagesOf(joined)).map(({ pixelSizeNm }) => pixelSizeNm)).toEqual([1, 5]);
  });

  it.each([
    ['a renamed file of a set', xml(image(1, inFile('a')) + image(5, inFile('b'))), /does not say which/],
    ['a page taken out of its file', xml(reversed), /does not say which/],
    [
      'a file without its companion',
      xml('<BinaryOnly MetadataFile="x.companion.ome"/>'),
      /kept in x.companion.ome/,
    ],
  ])('get no pixel size, and say why, in %s', async (_, description, pattern) => {
    expect(await read(file(description))).toMatchObject({
      pixelSizeNm: null,
      warnings: [expect.stringMatching(pattern)],
    });
  });

  it.each([
    ['XYZCT', '3 z-slices'],
    ['XYCZT', '3 channels'],
    ['XYTCZ', '3 time frames'],
  ])('in the order %s, are the %s of their own image alone', async (order, what) => {
    const sizes = `DimensionOrder="${order}" SizeZ="3" SizeC="3" SizeT="3"`;
    const description = xml(
      image(1, '<TiffData IFD="0"/>') + image(5, '<TiffData IFD="1" PlaneCount="3"/>', sizes),
    );
    const [alone, stacked] = await pagesOf(file(description, 4));
    expect([alone.warnings, stacked.warnings]).toEqual([[], [expect.stringContaining(what)]]);
  });

  it('are missed aloud', async () => {
    const { warnings } = await read(file(xml(image(1, '<TiffData PlaneCount="3"/>', 'SizeT="3"')), 2));
    expect(warnings).toContainEqual(expect.stringContaining('describes 3 pages, but holds 2'));
  });

  it('are matched by file name, also through the cache, and through a companion file', async () => {
    const set = image(1, inFile('a')) + image(5, inFile('b'));
    const pointer = '<BinaryOnly MetadataFile="set.companion.ome" UUID="urn:uuid:set"/>';
    const space = workspace({
      'in/named/a.ome.tif': file(xml(set)),
      'in/named/b.ome.tif': file(xml(set)),
      'in/split/renamed.ome.tif': file(xml(pointer, 'UUID="urn:uuid:b"')),
      'in/split/set.companion.ome': xml(set, 'UUID="urn:uuid:set"'),
    });
    for (let round = 0; round < 2; round++) {
      const settings = { segment: { method: 'mask' } };
      const { images } = await measure({
        inputs: [space.at('in')],
        out: space.at('out'),
        workers: 0,
        settings,
      });
      expect(images.map(({ pixelSizeNm }) => pixelSizeNm)).toEqual([1, 5, 5]);
    }
  });
});
