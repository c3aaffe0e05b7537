/** Cut-down metadata in each maker's layout. */

export const FEI =
  '[EBeam]\r\nHFW=0.0001\r\n[Scan]\r\nPixelWidth=2.5e-009\r\nPixelHeight=2.5e-009\r\n' +
  '[Image]\r\nResolutionX=64\r\nResolutionY=48\r\n[PrivateFei]\r\nDatabarHeight=\r\n';
export const ZEISS =
  '0\r\n0\r\nAP_FIB_PIXEL_SIZE\r\nFIB Pixel Size = 0.0 fm\r\nAP_PIXEL_SIZE\r\nPixel Size = 1.250 µm\r\n';
export const JEOL = '$CM_MAG 95\r\n$$SM_MICRON_BAR 100\r\n$$SM_MICRON_MARKER 1um\r\n$CM_FULL_SIZE 128 96\r\n';
export const HITACHI =
  '[SemImageFile]\r\nInstructName=SU8000\r\nDataSize=64x48\r\nPixelSize=9.921875\r\nMagnification=10000\r\n';
export const TESCAN =
  '[MAIN]\r\nImageStripSize=6\r\nPixelSizeX=50.0e-9\r\nPixelSizeY=50.0e-9\r\n[SEM]\r\nHV=5000\r\n';

export function ome(attributes: string): string {
  return `<?xml version="1.0"?><OME xmlns="x"><Image><Pixels SizeX="64" SizeY="48" ${attributes}></Pixels></Image></OME>`;
}

export const NAVCAM =
  '[Beam]\r\nBeam=IRBeam\r\n[EBeam]\r\nHFW=0.001\r\n[IRBeam]\r\nHFW=0.016\r\n[Image]\r\nResolutionX=64\r\nResolutionY=44\r\n';
export const TITAN =
  '<?xml version="1.0"?><Metadata><BinaryResult><ImageSize><X>64</X><Y>48</Y></ImageSize><PixelSize>' +
  '<X unit="m" unitPrefixPower="1">2.5E-10</X><Y unit="m" unitPrefixPower="1">2.5E-10</Y></PixelSize></BinaryResult></Metadata>';
export const PHENOM =
  '<?xml version="1.0"?><FeiImage xmlns="x"><databarHeight>5</databarHeight>' +
  '<pixelWidth unit="um">0.5</pixelWidth><pixelHeight unit="um">0.5</pixelHeight></FeiImage>';
/** A camera with pixels of 100 µm, or 254 dpi, at 50,000 times. */
export const SIGHTX =
  '<TemReporter><Eos><EosMode>eosTEM</EosMode></Eos><ImageFormingSystem><ModeString>MAG</ModeString>' +
  '<SelectorValue>50000</SelectorValue></ImageFormingSystem><Measurement><DrawImageInformation>' +
  '<ImageSize><Width>64</Width><Height>48</Height></ImageSize><PixelsPerMeter><Horizontal>10000</Horizontal>' +
  '<Vertical>10000</Vertical></PixelsPerMeter></DrawImageInformation></Measurement></TemReporter>';

/** EM-MENU's header of version 2, for a camera of 15 µm binned twice at 20,000 times. */
export function tvipsHeader(pixelNm: number): Buffer {
  const header = Buffer.alloc(244 + 6068);
  header.writeUInt32LE(2);
  for (const [at, value] of [
    [320, 64],
    [324, 48],
    [3700, 2],
    [6064, 0xaaaaaaaa],
  ])
    header.writeUInt32LE(value, 244 + at);
  for (const [at, value] of [
    [2724, pixelNm],
    [2728, pixelNm],
    [3292, 10000],
    [3296, 1],
    [3300, 2],
    [3684, 15000],
  ])
    header.writeFloatLE(value, 244 + at);
  return header;
}

/** An SIS block that stands at `start` in its file, for pixels of `size` × 10^`exponent` metres. */
export function sisBlock(start: number, size: number, exponent: number): Buffer {
  const block = Buffer.alloc(104);
  block.write('SIS0');
  for (const [at, value] of [
    [58, 2],
    [60, 7],
    [68, 1],
    [86, exponent],
  ])
    block.writeInt16LE(value, at);
  block.writeUInt32LE(start + 76, 72);
  for (const at of [88, 96]) block.writeDoubleLE(size, at);
  return block;
}
