import { batch, type Model, type NoiseOptions, noise, Sampler, sobolPoints } from "qnet-wasm";
import { centres, gridPoints, UNIT } from "../../plot/grid";
import { rememberLast } from "../../work/last";
import type { Context } from "../../work/protocol";
import { cellOptions, filterSizes, type NoiseValues } from "./recipe";

/** The noise at one time. */
export interface Moment {
  options: NoiseOptions;
  time: number;
}

const WARPED_AT_ONCE = 32;
const FILTERED_AT_ONCE = 256;

const noiseOf = rememberLast(noise);
const sliceOf = rememberLast(({ options, time }: Moment) =>
  noiseOf(options).slice({ axes: [2], at: [time] }),
);

export interface NoisePicture {
  size: number;
  values: Float64Array;
  /** Along x and along y, each with the other integrated out. */
  marginals: Float64Array[];
  integral: number;
}

async function marginalsOf(model: Model, size: number, context: Context): Promise<Float64Array[]> {
  const along = async (axis: number): Promise<Float64Array> =>
    (await batch.evalGrid(model.marginal({ keep: [axis] }), [centres(UNIT, size)], context.options))
      .values;
  return [await along(0), await along(1)];
}

export async function drawNoise(
  { moment, size }: { moment: Moment; size: number },
  context: Context,
): Promise<NoisePicture> {
  const model = sliceOf(moment);
  const axis = centres(UNIT, size);
  const { values } = context.ran(await batch.evalGrid(model, [axis, axis], context.options));
  return {
    size,
    values,
    marginals: await marginalsOf(model, Math.min(size, 160), context),
    integral: model.integrate()[0],
  };
}

export async function filterNoise(
  input: Pick<NoiseValues, "filter" | "pixels"> & { moment: Moment },
  context: Context,
): Promise<{ points: Float64Array; filtered: Float64Array }> {
  const model = sliceOf(input.moment);
  const [middles, sizes] = [gridPoints(UNIT, UNIT, input.pixels), filterSizes(input)];
  const points = (await batch.eval(model, middles, context.options)).values;
  if (input.filter === "box") {
    return {
      points,
      filtered: (await batch.boxFilter(model, middles, sizes, context.options)).values,
    };
  }
  const filtered = new Float64Array(points.length);
  for (let row = 0; row < filtered.length; row += FILTERED_AT_ONCE) {
    filtered.set(
      model.gaussianFilter(middles.subarray(2 * row, 2 * (row + FILTERED_AT_ONCE)), sizes),
      row,
    );
    await context.rest();
  }
  return { points, filtered };
}

export interface Drawn {
  points: Float64Array;
  pdf?: Float64Array;
  /** The corners of the sampler's cells, if it has any. */
  lower?: Float64Array;
  upper?: Float64Array;
}

async function warpInSteps(
  sampler: Sampler,
  draw: { count: number; seed: number },
  context: Context,
): Promise<Drawn> {
  const points = sobolPoints({ lower: [0, 0], upper: [1, 1], ...draw });
  const pdf = new Float64Array(draw.count);
  for (let row = 0; row < draw.count; row += WARPED_AT_ONCE) {
    const warped = sampler.warp(points.subarray(2 * row, 2 * (row + WARPED_AT_ONCE)));
    points.set(warped.points, 2 * row);
    pdf.set(warped.pdf, row);
    context.progress(row / draw.count);
    await context.rest();
  }
  return { points, pdf };
}

export interface NoiseSamples extends Drawn, Pick<NoisePicture, "marginals" | "integral"> {
  /** The noise at each point. */
  values: Float64Array;
  negativeShare: number;
}

export async function sampleNoise(
  {
    moment,
    sampler: method,
    count,
    seed,
  }: Pick<NoiseValues, "sampler" | "count" | "seed"> & { moment: Moment },
  context: Context,
): Promise<NoiseSamples> {
  const model = sliceOf(moment);
  const sampler = new Sampler(model);
  await context.rest();
  const { shape, cells } = cellOptions(count);
  const drawn: Drawn = await {
    tiles: () => sampler.tiles({ shape, count, seed }),
    split: () => sampler.kdSplit({ cells, count, seed }),
    warp: () => warpInSteps(sampler, { count, seed }, context),
    independent: () => ({ points: sampler.sample({ count, seed }) }),
  }[method]();
  return {
    ...drawn,
    values: (await batch.eval(model, drawn.points, context.options)).values,
    marginals: await marginalsOf(model, 160, context),
    integral: model.integrate()[0],
    negativeShare: sampler.negativeShare,
  };
}
