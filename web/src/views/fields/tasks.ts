import { batch, type Gradient, Model, type Weights } from "qnet-wasm";
import { centres, gridPoints, rms } from "../../plot/grid";
import type { Context } from "../../work/protocol";
import { ARROWS_ACROSS, SIDE } from "./examples";

export interface DistancePicture {
  values: Float64Array;
  /** At the arrows' places. */
  arrows: Gradient;
  /** The RMS distance from the true edge to the zero set, to first order. */
  edgeError: number;
  /** The mean length of the gradient along the true edge. */
  slope: number;
}

export async function drawDistance(
  input: { model: Weights; size: number; edge: Float64Array },
  context: Context,
): Promise<DistancePicture> {
  const model = new Model(input.model);
  const axis = centres(SIDE, input.size);
  const { values } = context.ran(await batch.evalGrid(model, [axis, axis], context.options));
  const { values: misses, gradients } = model.gradient(input.edge);
  const slopes = misses.map((_, row) => Math.hypot(gradients[2 * row], gradients[2 * row + 1]));
  return {
    values,
    arrows: model.gradient(gridPoints(SIDE, SIDE, ARROWS_ACROSS)),
    edgeError: rms(misses.map((miss, row) => miss / slopes[row])),
    slope: slopes.reduce((sum, slope) => sum + slope) / slopes.length,
  };
}

export function drawFlow(input: { model: Weights; size: number }): {
  divergence: Float64Array;
  arrows: Float64Array;
} {
  const model = new Model(input.model);
  const { gradients } = model.gradient(gridPoints(SIDE, SIDE, input.size));
  return {
    divergence: Float64Array.from(
      { length: input.size ** 2 },
      (_, cell) => gradients[4 * cell] + gradients[4 * cell + 3],
    ),
    arrows: model.eval(gridPoints(SIDE, SIDE, ARROWS_ACROSS)),
  };
}
