/** Small files of the microscopes' formats, written byte by byte from their descriptions. Sizes are fastest first. */
import h5wasm from 'h5wasm';
import { join, pack, padded } from './pack.js';

const DM_CODES = {
  Int16: 2,
  Int32: 3,
  Uint16: 4,
  Uint32: 5,
  Float32: 6,
  Float64: 7,
  Int8: 9,
  Uint8: 10,
  BigInt64: 11,
  BigUint64: 12,
};

/** The first entry is a thumbnail, as DigitalMicrograph writes it. `axes` are [step, unit]. */
export function dm(images, { version = 3, littleEndian = true } = {}) {
  const words = (values) => pack(version === 4 ? 'BigUint64' : 'Uint32', values, false);
  const value = (info, bytes) => ({ body: join('%%%%', words([info.length, ...info]), bytes) });
  const scalar = (type, number) => value([DM_CODES[type]], pack(type, number, littleEndian));
  const array = (type, values) =>
    value([20, DM_CODES[type], values.length], pack(type, values, littleEndian));
  const entry = ([name, content]) => {
    const tag =
      typeof content === 'string'
        ? array(
            'Uint16',
            [...content].map((c) => c.charCodeAt(0)),
          )
        : content;
    const body = tag.body ?? group(tag);
    const length = version === 4 ? words(body.length) : '';
    return join(tag.body ? '\x15' : '\x14', pack('Uint16', name.length, false), name, length, body);
  };
  const group = (tags) => {
    const entries = Array.isArray(tags) ? tags.map((tag) => ['', tag]) : Object.entries(tags);
    return join('\x01\0', words(entries.length), entries.map(entry));
  };
  const image = ({ size, values, type = 'Uint8', dataType = 6, axes = [], tags = {} }) => ({
    ImageData: {
      Calibrations: { Dimension: axes.map(([step, Units]) => ({ Scale: scalar('Float32', step), Units })) },
      Data: array(type, values),
      DataType: scalar('Uint32', dataType),
      Dimensions: size.map((length) => scalar('Uint32', length)),
    },
    ImageTags: tags,
  });
  const root = group({
    Bounds: value([15, 0, 2, 0, 3, 0, 7], Buffer.alloc(4 + 8)),
    CLUT: value([20, 15, 0, 3, 0, 2, 0, 2, 0, 2, 4], Buffer.alloc(4 * 6)),
    ImageList: [{ size: [2, 2], values: [9, 9, 9, 9], type: 'Int32', dataType: 23 }, ...images].map(image),
    Thumbnails: [{ ImageIndex: scalar('Uint32', 0) }],
  });
  const order = pack('Uint32', Number(littleEndian), false);
  return join(pack('Uint32', version, false), words(root.length), order, root, Buffer.alloc(8));
}

export function ser(frames, { version = 0x210, kind = 0x4122, tags = 0x4152, planned = frames.length } = {}) {
  const positions = (values) => pack(version === 0x220 ? 'BigUint64' : 'Uint32', values);
  const elements = frames.map(({ width, height, values, type = 'Uint8', code = 1, steps = [2e-9, 2e-9] }) =>
    join(
      steps.map((step) => join(pack('Float64', [-1e-7, step]), pack('Int32', 0))),
      pack('Uint16', code),
      pack('Int32', [width, height]),
      pack(type, values),
    ),
  );
  const start = join(
    'II\x97\x01',
    pack('Uint16', version),
    pack('Int32', [kind, tags, planned, frames.length]),
  );
  const dimension = join(
    pack('Int32', [1, planned]),
    pack('Float64', [0, 1]),
    pack('Int32', [0, 6]),
    'Number\0\0\0\0',
  );
  const tableAt = start.length + positions(0).length + dimension.length;
  let at = tableAt + 2 * planned * positions(0).length;
  const table = positions(elements.map(({ length }) => (at += length) - length));
  return join(
    start,
    positions(tableAt),
    dimension,
    padded(2 * planned * positions(0).length, table),
    elements,
  );
}

/** As TIA's own files lay out each picture's calibration, space and account, with `gap` bytes of pixels before it. */
export function emi(pictures, gap = 8) {
  return join(
    'JK\0\x02',
    pictures.map(({ step = 2e-9, space = 'Real Space', mode = 'TEM uP SA Zoom Image' }) =>
      join(
        Buffer.alloc(gap),
        padded(60, pack('Float64', step)),
        space,
        `<ObjectInfo><Data><Label>Mode</Label><Value> ${mode}</Value></Data></ObjectInfo>`,
      ),
    ),
  );
}

/** `fields` are further bytes of the header, by position. */
export function mrc({ size: [width, height, sections = 1], values, type = 'Uint8', mode = 0, ...options }) {
  const { angstroms = 0, littleEndian = true, extended = Buffer.alloc(0), fields = {} } = options;
  const [integers, floats] = ['Int32', 'Float32'].map((kind) => (list) => pack(kind, list, littleEndian));
  const header = padded(
    1024,
    integers([width, height, sections, mode, 0, 0, 0, width, height, sections]),
    floats([width * angstroms, height * angstroms, 0, 90, 90, 90]),
    integers([1, 2, 3, 0, 0, 0, 0, extended.length]),
  );
  const all = {
    104: extended.length > 0 ? 'FEI1' : '',
    208: littleEndian ? 'MAP DD' : 'MAP \x11\x11',
    ...fields,
  };
  for (const [at, bytes] of Object.entries(all)) join(bytes).copy(header, Number(at));
  return join(header, extended, pack(type, values, littleEndian));
}

/** Modes: the instrument's is 1 for TEM and 2 for STEM; the projection's is 1 for diffraction and 2 for an image. */
export function feiBlock({ step, modes = [1, 2] }) {
  const setBits = 2 ** 25 + 2 ** 26 + (step ? 2 ** 14 + 2 ** 15 : 0);
  const block = padded(768, pack('Int32', [768, 0, setBits]));
  pack('Float64', [step ?? 5e-9, step ?? 5e-9]).copy(block, 156);
  pack('Int32', modes).copy(block, 244);
  return block;
}

/** A tile's other keys, such as C, are its place along those dimensions: an index, or [start, size]. */
export function czi(tiles, { metres = [], unit = 'µm' } = {}) {
  const segment = (name, body) => join(padded(16, name), pack('BigInt64', [body.length, body.length]), body);
  const distances = metres.map(
    (value, i) =>
      `<Distance Id="${'XY'[i]}">\r\n<Value>${value}</Value><DefaultUnitFormat>${unit}</DefaultUnitFormat></Distance>`,
  );
  const xml = Buffer.from(
    `<ImageDocument><Metadata><Tile><Distance Id="X"><Value>0.5</Value></Distance></Tile><Scaling><Items>${distances.join('')}</Items></Scaling></Metadata></ImageDocument>`,
  );
  const metadata = segment('ZISRAWMETADATA', join(padded(256, pack('Int32', xml.length)), xml));
  let at = 32 + 512 + metadata.length;
  const blocks = tiles.map(({ width, height, values, x = 0, y = 0, ...options }) => {
    const { type = 'Uint8', pixelType = 0, compression = 0, zoom = 1, ...place } = options;
    const dimensions = [
      ['X', x, width * zoom, width],
      ['Y', y, height * zoom, height],
      ...Object.entries(place).map(([name, index]) => [name, ...[index, 1].flat().slice(0, 2), 0]),
    ];
    const entry = join(
      'DV',
      pack('Int32', pixelType),
      pack('BigInt64', at),
      padded(14, pack('Int32', [0, compression])),
      pack('Int32', dimensions.length),
      dimensions.map(([name, start, size, stored]) =>
        join(padded(4, name), pack('Int32', [start, size, 0, stored])),
      ),
    );
    const pixels = pack(type, values);
    const head = join(pack('Int32', [11, 0]), pack('BigInt64', pixels.length), entry);
    const block = segment(
      'ZISRAWSUBBLOCK',
      join(padded(Math.max(256, head.length), head), '<METADATA/>', pixels),
    );
    at += block.length;
    return { entry, block };
  });
  const directory = join(
    padded(128, pack('Int32', tiles.length)),
    blocks.map(({ entry }) => entry),
  );
  return join(
    segment('ZISRAWFILE', padded(512, padded(52, pack('Int32', 1)), pack('BigInt64', [at, 32 + 512]))),
    metadata,
    blocks.map(({ block }) => block),
    segment('ZISRAWDIRECTORY', directory),
  );
}

const { FS } = await h5wasm.ready;

function veloxJson({ step = 2e-9, stepY = step, unit = 'm', detector = 'HAADF', stage = 0, modes = [2, 1] }) {
  const PixelSize = { width: String(step), height: String(stepY) };
  return JSON.stringify({
    BinaryResult: { Detector: detector, PixelSize, PixelUnitX: unit, PixelUnitY: unit },
    Optics: { OperatingMode: String(modes[0]), ProjectorMode: String(modes[1]) },
    Stage: { Position: { x: String(stage) } },
  });
}

/** `values` run frame by frame; Velox stores the frame as the fastest index. `groups` are further, empty ones. */
export function emd(images, groups = []) {
  const file = new h5wasm.File('/written.emd', 'w');
  const data = file.create_group('Data');
  for (const name of groups) data.create_group(name);
  const parent = images.length > 0 && data.create_group('Image');
  const interleave = (list, frames) =>
    list.map((_, i) => list[(i % frames) * (list.length / frames) + Math.floor(i / frames)]);
  images.forEach(({ size: [width, height, frames = 1], values, type = 'Uint16', metadata = [{}] }, i) => {
    const group = parent.create_group(`image${i}`);
    const shape = [height, width, frames];
    if (type === 'complex') {
      const parts = new Map(['re', 'im'].map((name) => [name, Float32Array.from(values)]));
      group.create_dataset({ name: 'Data', shape, data: parts });
    } else {
      const samples = globalThis[`${type}Array`].from(interleave(values, frames));
      group.create_dataset({ name: 'Data', shape, chunks: [height, width, 1], data: samples });
    }
    const text = [...join(metadata.map((frame) => padded(400, veloxJson(frame))))];
    const bytes = Uint8Array.from(interleave(text, metadata.length));
    group.create_dataset({ name: 'Metadata', shape: [400, metadata.length], data: bytes });
  });
  file.close();
  return Buffer.from(FS.readFile('/written.emd'));
}
