import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fieldArea } from '../../src/raster/boxes.js';

const side = fc.integer({ min: 1, max: 12 });
const box = fc.record({ x: fc.nat(12), y: fc.nat(12), width: side, height: side });
const holds = ({ x, y, width, height }, px, py) => px >= x && px < x + width && py >= y && py < y + height;

it('counts the pixels of the field that no box covers, however the boxes overlap', () => {
  const property = fc.property(box, fc.array(box, { maxLength: 5 }), (field, excluded) => {
    let count = 0;
    for (let y = 0; y < 24; y++) {
      for (let x = 0; x < 24; x++)
        count += Number(holds(field, x, y) && !excluded.some((other) => holds(other, x, y)));
    }
    expect(fieldArea(field, excluded)).toBe(count);
  });
  fc.assert(property, { seed: 1 });
});
