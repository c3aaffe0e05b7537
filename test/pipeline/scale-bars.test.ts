import sharp from 'sharp';
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { figure, labelledBar, rect, text } from '../imaging/scale-bar/figure.js';
import { granulo, workspace } from '../support/workspace.js';

async function folder(more = {}): Promise<ReturnType<typeof workspace>> {
  return workspace({
    'in/a.png': await figure(labelledBar('200 nm')),
    'in/b.png': await figure(rect(40, 335, 120, 341), text('1 µm', 80, 326)),
    'quick.yaml': 'extends: micrographs\nsegment: { method: threshold }',
    ...more,
  });
}
const RUN = 'run in --pipeline quick.yaml --workers 1 --out out';

describe('scale bars in a run', () => {
  it('are hinted at, then read offline, and shown in the overlay and the report', async () => {
    const { root, at, json, text: textOf } = await folder();
    const plain = await granulo(RUN, root);
    expect(plain.stderr).toMatch(/A scale bar shows in 2 images.*--scale-bar read/);
    const before = json('out/result.json').images;
    expect(before.flatMap(({ warnings }) => warnings).join()).not.toMatch(/scale bar/);

    const { stdout, stderr } = await granulo(`${RUN} --scale-bar read`, root);
    expect(stdout).toContain('Scale bars: 200 nm (read) in 1 image, 1 µm (read) in 1 image.');
    expect(stderr).not.toMatch(/scale bar/);
    const [a, b] = json('out/result.json').images;
    expect([a.pixelSizeNm, b.pixelSizeNm]).toEqual([2, 12.5]);
    expect(a.d50).toBeCloseTo(2 * before[0].d50, 3);
    expect(textOf('out/report.html')).toContain('200 nm (read)');
    expect(readdirSync(root).sort()).toEqual(['in', 'out', 'quick.yaml']);

    const overlay = at('out/overlays', readdirSync(at('out/overlays')).sort()[0]);
    const region = { left: 340, top: a.scaleBar.label.y - 6, width: 100, height: 1 };
    const { data } = await sharp(overlay).extract(region).raw().toBuffer({ resolveWithObject: true });
    for (const x of [2, 50, 97]) expect(data[3 * x + 2] - data[3 * x]).toBeGreaterThan(100);
  });

  it('take a row of the table before the flag, and one length for unlike bars is questioned', async () => {
    const { root, json } = await folder({ 'sizes.csv': 'file,pixel size,scale bar\nb.png,,1 um' });
    const { stderr } = await granulo(`${RUN} --scale-bar 200nm`, root);
    expect(stderr).toMatch(/all taken as 200 nm are from 80 to 100 pixels long/);
    await granulo(`${RUN} --scale-bar 200nm --pixel-sizes sizes.csv`, root);
    expect(json('out/result.json').images.map(({ pixelSizeNm }) => pixelSizeNm)).toEqual([2, 12.5]);
  });
});
