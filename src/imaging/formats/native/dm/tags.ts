/**
 * The tree of tags that a DigitalMicrograph file is. Its structure is big-endian, in words of 4 bytes in DM3 and
 * 8 in DM4; its values are in the byte order that the header gives.
 */
import { damaged } from '../../raster.js';
import { ByteCursor, checkEntryCount } from '../cursor.js';
import { SAMPLE_TYPES, type SampleType, storedRaster } from '../samples.js';

const [GROUP, VALUE] = [20, 21];
const [STRUCT, STRING, ARRAY] = [15, 18, 20];
const SCALARS: Partial<Record<number, SampleType>> = {
  2: 'int16',
  3: 'int32',
  4: 'uint16',
  5: 'uint32',
  6: 'float32',
  7: 'float64',
  8: 'uint8',
  9: 'int8',
  10: 'uint8',
  11: 'int64',
  12: 'uint64',
};
const DEEPEST_GROUP = 100;
const LONGEST_TEXT_BYTES = 2000;

/** A group of tags, or a value. A tag that is not there is an empty one, so that a path can be followed unchecked. */
export class DmTag {
  constructor(
    readonly name = '',
    readonly children: readonly DmTag[] = [],
    readonly bytes: Buffer = Buffer.alloc(0),
    /** Of the value, or of the elements of an array. */
    readonly type?: SampleType,
    readonly littleEndian = true,
  ) {}

  at(...path: string[]): DmTag {
    return path.reduce<DmTag>(
      (tag, name) => tag.children.find((child) => child.name === name) ?? ABSENT,
      this,
    );
  }

  /** NaN when it holds none. */
  get number(): number {
    const { type, bytes, littleEndian } = this;
    if (!type || bytes.length !== SAMPLE_TYPES[type].bytes) return NaN;
    return storedRaster(bytes, { width: 1, height: 1 }, { type, littleEndian }).data[0];
  }

  /** Text is an array of UTF-16 code units. */
  get text(): string {
    if (this.type !== 'uint16') return '';
    const units = Buffer.from(this.bytes.subarray(0, Math.min(LONGEST_TEXT_BYTES, this.bytes.length & ~1)));
    return (this.littleEndian ? units : units.swap16()).toString('utf16le').replaceAll('\0', '').trim();
  }
}

const ABSENT = new DmTag();

function scalarBytes(code: number): number {
  const type = SCALARS[code];
  return type ? SAMPLE_TYPES[type].bytes : NaN;
}

/** The length of a value from the words that describe it; NaN when they name a type that is not known. */
function valueBytes(words: readonly number[]): number {
  // Each level of array puts its code before the description of an element, and its count after.
  let [first, last, count] = [0, words.length - 1, 1];
  while (words[first] === ARRAY && first < last)
    [first, last, count] = [first + 1, last - 1, count * words[last]];
  if (words[first] === STRING) return count * words[first + 1];
  if (words[first] !== STRUCT) return count * scalarBytes(words[first]);
  // A struct has the length of its name and its number of fields, then the length of a name and a type for each.
  let size = 0;
  for (let field = first + 4; field <= last; field += 2) size += scalarBytes(words[field]);
  return count * size;
}

/** The root group. Values are not copied or decoded until they are asked for. */
export function readDmTags(file: Buffer): DmTag {
  const cursor = new ByteCursor(file, 0, false);
  const wordBytes = cursor.unsigned(4) === 4 ? 8 : 4;
  const word = (): number => cursor.unsigned(wordBytes);
  const littleEndian = cursor.skip(wordBytes).unsigned(4) === 1;
  let entries = 0;

  const readValue = (name: string, declaredEnd: number): DmTag => {
    if (cursor.text(4) !== '%%%%') throw damaged('a tag lacks its mark');
    const count = word();
    checkEntryCount(count);
    const words = Array.from({ length: count }, word);
    const length = valueBytes(words);
    if (Number.isNaN(length) && !(declaredEnd >= cursor.at)) throw damaged('a tag is of no known type');
    const bytes = cursor.take(Number.isNaN(length) ? declaredEnd - cursor.at : length);
    const type = words[0] === STRING ? 'uint16' : SCALARS[words[words[0] === ARRAY ? 1 : 0]];
    return new DmTag(name, ABSENT.children, bytes, type, littleEndian);
  };

  const readGroup = (name: string, depth: number): DmTag => {
    if (depth > DEEPEST_GROUP) throw damaged('its groups of tags are nested without end');
    cursor.skip(2); // whether it is sorted, and whether it is shown open
    const children: DmTag[] = [];
    for (let left = word(); left > 0; left--) {
      checkEntryCount(++entries);
      const kind = cursor.unsigned(1);
      if (kind !== GROUP && kind !== VALUE) throw damaged('a tag is neither a group nor a value');
      const label = cursor.text(cursor.unsigned(2));
      const declaredEnd = wordBytes === 8 ? word() + cursor.at : NaN;
      children.push(kind === GROUP ? readGroup(label, depth + 1) : readValue(label, declaredEnd));
    }
    return new DmTag(name, children);
  };
  return readGroup('', 0);
}
