import * as check from "./check.js";
import { FIT_OPTIONS, type FitOptions, fit, type Progress } from "./fit.js";
import { Handle } from "./memory.js";
import { asModel, type Model } from "./model.js";
import { call, init, isLoaded } from "./runtime.js";
import type { Numbers } from "./types.js";
import { RawPosterior } from "./wasm/core.js";

/** Options of {@link fitDensity}. A domain, if given, must hold all the points. */
export interface FitDensityOptions extends Omit<FitOptions, "outputs"> {
  /** Points drawn from the density: n rows of `dims`. */
  points: Numbers;
  /** The number of inputs. */
  dims: number;
}

/**
 * Fits a density of mass 1 to points that were drawn from it. It takes thousands of points, and
 * suits up to about four dimensions; the limit is six.
 */
export async function fitDensity(options: FitDensityOptions): Promise<Model> {
  if (!isLoaded()) await init();
  check.options(options as FitDensityOptions & FitOptions, ["points", "dims", ...FIT_OPTIONS]);
  const dims = check.whole("dims", options.dims);
  const domain = check.domain(options, dims);
  const [lower, upper, points, values, weights] = call((wasm) =>
    wasm.histogram(check.doubles("points", options.points), dims, domain.lower, domain.upper),
  );
  const report = check.optional(check.callback<Progress>, "onProgress", options.onProgress);
  const onProgress = (progress: Progress): void =>
    report?.({ ...progress, model: progress.model.normalised() });
  const fitted = await fit({ ...options, lower, upper, points, values, weights, onProgress });
  fitted.free();
  return fitted.model.normalised();
}

/**
 * What is believed about some parameters, after any number of independent observations.
 *
 * It starts from a joint density p(θ, y) of parameters and an observation, usually from
 * {@link fitDensity}. The prior is its marginal, and each observation multiplies the belief by a
 * slice, so nothing is refitted. The product is kept at the centres of a grid of cells.
 */
export class Posterior {
  /** The cells' centres along each parameter. */
  readonly coordinates: readonly Float64Array[];
  readonly #handle: Handle<RawPosterior>;

  /**
   * The prior. The parameters are the first axes of `joint`, one for each number in `shape`, which
   * gives the cells along it. The other axes are the observation.
   */
  constructor(joint: Model, options: { shape: Numbers }) {
    const shape = check.wholes("shape", check.options(options, ["shape"]).shape);
    const raw = call(() => new RawPosterior(asModel("joint", joint).packed, shape));
    this.#handle = new Handle(raw, "posterior");
    this.coordinates = Array.from(shape, (_, parameter) => raw.coordinates(parameter));
  }

  /** Takes in `observations`, as rows. If one lies outside the joint's domain, none is taken in. */
  update(observations: Numbers): void {
    this.#handle.use((raw) => raw.update(check.doubles("observations", observations)));
  }

  /**
   * The density of the parameters in `keep`, by default all, at each combination of their
   * `coordinates`, the last running fastest. Its mass is 1.
   */
  marginal(options: { keep?: Numbers } = {}): Float64Array {
    const { keep = [...this.coordinates.keys()] } = check.options(options, ["keep"]);
    return this.#handle.use((raw) => raw.marginal(check.wholes("keep", keep)));
  }

  /** The mean of the p parameters, and their covariance (p rows of p), as sums over the grid. */
  moments(): { mean: Float64Array; covariance: Float64Array } {
    const [mean, covariance] = this.#handle.use((raw) => raw.moments());
    return { mean, covariance };
  }

  /** Releases the grid now, where the garbage collector would later. */
  free(): void {
    this.#handle.free();
  }
}
