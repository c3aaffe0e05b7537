/** Synthetic micrographs, and things to draw on them. */
import { micrographOf } from '../../src/imaging/micrograph.js';
import { readSettingsSchema } from '../../src/imaging/settings.js';
import type { Micrograph } from '../../src/imaging/types.js';
import { randomStream } from '../../src/numeric/random.js';
import type { Box } from '../../src/raster/types.js';

export const [WIDTH, HEIGHT] = [401, 320];

/** Polylines on a grid 4 wide and 8 tall, as x and y digits. */
const STROKES: Record<string, string> = {
  '2': '0110304143070848',
  '5': '4000033344473808',
  '0': '103041473818070110',
  n: '0803334448',
  m: '0803434843232823',
  B: '080030414234043445473808',
};

export class Scene {
  readonly grey = new Uint8ClampedArray(WIDTH * HEIGHT);
  readonly random;

  constructor(seed: number, background: number) {
    this.random = randomStream(seed, 'scene');
    this.grey.fill(background);
  }

  /** A line with round ends and soft edges; a disc when its ends coincide. */
  stroke([x0, y0, x1, y1]: number[], radius: number, level: number): void {
    const squared = (x1 - x0) ** 2 + (y1 - y0) ** 2 || 1;
    const span = (a: number, b: number, size: number): number[] => [
      Math.max(0, Math.floor(Math.min(a, b) - radius - 1)),
      Math.min(size, Math.max(a, b) + radius + 2),
    ];
    const [[left, right], [top, bottom]] = [span(x0, x1, WIDTH), span(y0, y1, HEIGHT)];
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const along = Math.max(0, Math.min(1, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / squared));
        const cover = radius + 0.5 - Math.hypot(x - x0 - along * (x1 - x0), y - y0 - along * (y1 - y0));
        this.grey[y * WIDTH + x] += Math.max(0, Math.min(1, cover)) * (level - this.grey[y * WIDTH + x]);
      }
    }
  }

  /** Discs, or level rods of the given length, anywhere between two rows. */
  grains(count: number, level: number, { length = 0, top = 0, bottom = HEIGHT } = {}): this {
    for (let i = 0; i < count; i++) {
      const [x, y] = [WIDTH * this.random.uniform(), top + (bottom - top) * this.random.uniform()];
      this.stroke([x, y, x + length, y], 4 + 4 * this.random.uniform(), level);
    }
    return this;
  }

  noise(deviation = 6): this {
    this.grey.forEach((value, i) => (this.grey[i] = value + deviation * this.random.normal()));
    return this;
  }

  fill(box: Box, level: number): Box {
    for (let y = box.y; y < box.y + box.height; y++)
      this.grey.fill(level, y * WIDTH + box.x, y * WIDTH + box.x + box.width);
    return box;
  }

  write(text: string, x: number, y: number, height: number, level: number): Box {
    const unit = height / 8;
    [...text].forEach((letter, place) => {
      const points = [...(STROKES[letter] ?? '')].map(
        (digit, i) => (i % 2 ? y : x + 6.5 * unit * place) + unit * Number(digit),
      );
      for (let i = 0; i + 4 <= points.length; i += 2) this.stroke(points.slice(i, i + 4), unit / 2.2, level);
    });
    return { x, y, width: Math.floor(unit * (6.5 * text.length - 2.5)), height };
  }

  read(settings: object = {}, gain = 1): Micrograph {
    const grey =
      gain === 1 ? new Uint8Array(this.grey) : Uint16Array.from(this.grey, (value) => gain * value);
    return micrographOf(
      { width: WIDTH, height: HEIGHT, grey, colour: null },
      readSettingsSchema.parse(settings),
    );
  }
}
