/** Runs the network on onnxruntime-web. The runtime loads with the first micrograph, once on each thread. */
import { GranuloError, messageOf } from '../../errors.js';
import type { Plane } from '../../raster/types.js';

/** The network's outputs, in the order of training/network.py. */
export const OUTPUTS = ['inside', 'edge', 'depth', 'breadth'] as const;
/** The sides of its input must be multiples of this. */
export const STRIDE = 16;

/** Gives the `OUTPUTS` of a tile as bytes, one plane after another. */
export type Network = (tile: Plane) => Promise<Uint8Array>;

/** An ONNX file. */
export interface Weights {
  name: string;
  sha256: string;
  bytes: Uint8Array;
}

let latest: { sha256: string; network: Promise<Network> } | undefined;

async function open({ name, bytes }: Weights): Promise<Network> {
  const { env, InferenceSession, Tensor } = await import('onnxruntime-web').catch((error: unknown) => {
    throw new GranuloError(
      `The network's runtime cannot be loaded (${messageOf(error)}). Install granulo again, or set segment.method: threshold.`,
    );
  });
  // Images are already spread over the cores, and one thread keeps every sum in the same order.
  env.wasm.numThreads = 1;
  env.logLevel = 'fatal';
  try {
    const session = await InferenceSession.create(bytes, { logSeverityLevel: 4 });
    const network: Network = async ({ width, height, data }) => {
      const { maps } = await session.run({ image: new Tensor('float32', data, [1, 1, height, width]) });
      if (maps?.type !== 'uint8' || maps.dims.join() !== [1, OUTPUTS.length, height, width].join())
        throw new Error(`it does not give ${OUTPUTS.length} maps of bytes, of the image's size`);
      return maps.data as Uint8Array;
    };
    await network({ width: STRIDE, height: STRIDE, data: new Float32Array(STRIDE * STRIDE) });
    return network;
  } catch (error) {
    throw new GranuloError(
      `${name} is not a network that outlines grains (${messageOf(error)}). ` +
        'Give segment.weights the network.onnx that the training command wrote, or leave it out.',
    );
  }
}

export function networkOf(weights: Weights): Promise<Network> {
  if (latest?.sha256 !== weights.sha256) latest = { sha256: weights.sha256, network: open(weights) };
  return latest.network;
}
