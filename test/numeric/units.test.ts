import { expect, it } from 'vitest';
import { parseLengthNm } from '../../src/numeric/units.js';

it.each([
  ['2.5nm', 2.5],
  ['1.1 µm', 1100],
  ['1.1μm', 1100],
  ['0,8um', 800],
  ['12.5 Microns', 12500],
  ['500pm', 0.5],
  ['4Å', 0.4],
  ['2e-3 mm', 2000],
  ['5e-9m', 5],
])('reads %s', (text, nanometres) => {
  expect(parseLengthNm(text)).toBe(nanometres);
});

it.each(['', '2.5', 'nm', '0nm', '-1nm', '2.5px', '1,500nm', '1e999nm', '2 ms', '1.2.3nm'])(
  'refuses "%s"',
  (text) => {
    expect(() => parseLengthNm(text)).toThrow(/is not a length.*such as 2.5nm/);
  },
);
