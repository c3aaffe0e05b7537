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
