// The machinery of Subr's Q-NET paper, and the Fourier route beside it, for single neurons.

import * as check from "./check.js";
import { call } from "./runtime.js";
import type { Numbers } from "./types.js";

/** −Liₙ(−eᶻ) for n = `order`: the sigmoid at order 0, and then each order's antiderivative. */
export function polylog(order: number, z: number): number {
  return call((wasm) => wasm.polylog(check.whole("order", order), check.number("z", z)));
}

/**
 * The mean of sigmoid(`weights` · u + `bias`) over [−1, 1]ᵈ by the paper's sum over vertices, and a
 * bound on its error. The route divides by the weights, so small ones make that large.
 */
export function vertexMean(
  weights: Numbers,
  bias: number,
): { value: number; roundingError: number } {
  const [value, roundingError] = call((wasm) =>
    wasm.vertex_mean(check.doubles("weights", weights), check.number("bias", bias)),
  );
  return { value, roundingError };
}

/** The same mean by the Fourier route, within 10⁻¹⁴ for any finite weights. */
export function fourierMean(weights: Numbers, bias: number): number {
  return call((wasm) =>
    wasm.fourier_mean(check.doubles("weights", weights), check.number("bias", bias)),
  );
}
