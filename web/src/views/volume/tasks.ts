import { batch, type Model, type NoiseOptions } from "qnet-wasm";
import { rule } from "../../examples/quadrature";
import { centres, rms, UNIT } from "../../plot/grid";
import { rememberLast } from "../../work/last";
import type { Backend, Context } from "../../work/protocol";
import { type Camera, CHECKED_RAYS, cloud, type Rays, raysOf } from "./scene";

export interface Shot {
  options: NoiseOptions;
  time: number;
  camera: Camera;
  size: number;
  /** How to march, on the closed form's back end so that their times compare. */
  marching?: { steps: number; backend: Backend };
  /** Whether to measure the error. */
  check?: boolean;
}

export interface Rendering {
  size: number;
  /** The optical depth of each cell. */
  depths: Float64Array;
  rays: number;
  milliseconds: number;
  backend: Backend;
  /** The RMS error of the depth on the rays that were checked. */
  error?: number;
}

const cloudOf = rememberLast(cloud);

/** The midpoint rule along each ray. */
async function march(
  model: Model,
  { from, to, lengths }: Rays,
  { steps, backend }: NonNullable<Shot["marching"]>,
  context: Context,
): Promise<{ values: Float64Array; backend: Backend }> {
  const depths = new Float64Array(lengths.length);
  for (const share of centres(UNIT, steps)) {
    const points = from.map((start, i) => start + share * (to[i] - start));
    const { values } = await batch.eval(model, points, { ...context.options, backend });
    for (let ray = 0; ray < depths.length; ray++)
      depths[ray] += (lengths[ray] * values[ray]) / steps;
    context.progress(share);
  }
  return { values: depths, backend };
}

/** The depth of one ray by quadrature in 64 bits, with a panel for each of the finest features. */
function reference(model: Model, rays: Rays, ray: number, options: NoiseOptions): number {
  const finest = (options.featureSize as number[])[0] / 2 ** ((options.octaves ?? 1) - 1);
  const nodes = rule(0, 1, Math.ceil(rays.lengths[ray] / finest));
  const along = (node: number, i: number): number =>
    rays.from[i] + node * (rays.to[i] - rays.from[i]);
  const values = model.eval(
    nodes.flatMap(({ node }) => [0, 1, 2].map((axis) => along(node, 3 * ray + axis))),
  );
  return (
    rays.lengths[ray] * nodes.reduce((sum, { weight }, index) => sum + weight * values[index], 0)
  );
}

export async function renderCloud(shot: Shot, context: Context): Promise<Rendering> {
  const { options, size, marching } = shot;
  const model = cloudOf(options).slice({ axes: [3], at: [shot.time] });
  const rays = raysOf(shot.camera, size);
  const started = performance.now();
  const { values, backend } = marching
    ? await march(model, rays, marching, context)
    : context.ran(
        await batch.integrateRays(model, { from: rays.from, to: rays.to }, context.options),
      );
  const milliseconds = performance.now() - started;

  const depths = new Float64Array(size * size);
  for (const [ray, cell] of rays.cells.entries()) depths[cell] = values[ray];
  const rendering = { size, depths, rays: values.length, milliseconds, backend };
  if (!shot.check) return rendering;
  const misses = new Float64Array(CHECKED_RAYS);
  for (const [index, ray] of centres([0, values.length], CHECKED_RAYS).map(Math.floor).entries()) {
    misses[index] = values[ray] - reference(model, rays, ray, options);
    await context.rest();
  }
  return { ...rendering, error: rms(misses) };
}
