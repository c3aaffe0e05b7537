/** Noisy micrographs with bars and lettering on them. The letters are the outlines of the PDF's font, so no system font is needed. */
import { readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';
import sharp from 'sharp';
import { randomStream } from '../../../src/numeric/random.js';
import { FONTS } from '../../../src/report/pdf/font.js';

export const [WIDTH, HEIGHT] = [481, 360];
const FONT = create(readFileSync(FONTS.Roboto.normal)) as Font;

export function rect(left: number, top: number, right: number, bottom: number, fill = 'white'): string {
  return `<rect x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" fill="${fill}"/>`;
}

export function disc(x: number, y: number, radius: number, fill = '#bbb'): string {
  return `<circle cx="${x}" cy="${y}" r="${radius}" fill="${fill}"/>`;
}

/** Centred on `middle`. */
export function text(words: string, middle: number, baseline: number, fill = 'white', size = 20): string {
  const run = FONT.layout(words);
  const scale = size / FONT.unitsPerEm;
  let x = middle - (run.advanceWidth * scale) / 2;
  const paths = run.glyphs.map((glyph) => {
    const path = `<path transform="translate(${x} ${baseline}) scale(${scale} ${-scale})" d="${glyph.path.toSVG()}"/>`;
    x += glyph.advanceWidth * scale;
    return path;
  });
  return `<g fill="${fill}">${paths.join('')}</g>`;
}

/** Uprights two pixels wide, centred on equal divisions from `left` to `right`. */
export function posts(
  left: number,
  right: number,
  top: number,
  bottom: number,
  count = 2,
  fill = 'white',
): string {
  const at = (i: number): number => left + ((right - left) * i) / (count - 1);
  return Array.from({ length: count }, (_, i) => rect(at(i) - 1, top, at(i) + 1, bottom, fill)).join('');
}

/** Grains on a dark ground, under the marks. */
export async function figure(...marks: string[]): Promise<Buffer> {
  const random = randomStream(1, 'figure');
  const grains = Array.from({ length: 12 }, (_, i) => disc(50 + 120 * (i % 4), 45 + 80 * (i >> 2), 14 + i));
  const layer = (parts: string[]): Buffer =>
    Buffer.from(`<svg width="${WIDTH}" height="${HEIGHT}">${parts.join('')}</svg>`);
  const specimen = await sharp(layer([rect(0, 0, WIDTH, HEIGHT, '#444'), ...grains]))
    .extractChannel(0)
    .raw()
    .toBuffer();
  const noisy = new Uint8Array(Uint8ClampedArray.from(specimen, (level) => level + 6 * random.normal()));
  return sharp(noisy, { raw: { width: WIDTH, height: HEIGHT, channels: 1 } })
    .toColourspace('srgb')
    .composite([{ input: layer(marks) }])
    .png({ compressionLevel: 1 })
    .toBuffer();
}

/** A white bar of 100 pixels under its label. */
export function labelledBar(label: string, left = 340): string {
  return rect(left, 335, left + 100, 341) + text(label, left + 50, 326);
}
