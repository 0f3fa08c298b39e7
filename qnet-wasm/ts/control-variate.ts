import * as check from "./check.js";
import { QnetError } from "./error.js";
import { FIT_OPTIONS, type FitOptions, fit } from "./fit.js";
import { resident } from "./memory.js";
import { asModel, type Model } from "./model.js";
import { call } from "./runtime.js";
import type { Numbers, Seed } from "./types.js";
import { RawControlVariate } from "./wasm/core.js";

/** Options of a {@link ControlVariate}. */
export interface ControlVariateOptions {
  /** The box's lower corner. */
  lower: Numbers;
  /** The box's upper corner. */
  upper: Numbers;
  /** The budget N of calls of the function. */
  count: number;
  /** The share ν of them that the fit never sees, from 0 to 1; by default 0.5. */
  nu?: number;
  /** Where those are: at eight scrambles of Sobol points (the default), or at random. */
  sequence?: "sobol" | "random";
  /** By default 0. */
  seed?: Seed;
}

/** An estimate of an integral. */
export interface Estimate {
  /** The estimate for each output. */
  value: Float64Array;
  /** A 95% interval is about 2 of these either side with random points, and 2.4 with Sobol. */
  standardError: Float64Array;
}

/** The half-width of a 95% interval, in standard errors. */
const NORMAL_95 = 1.96;

/**
 * The control-variate estimator. A proxy is fitted to some calls of a function, and the others
 * estimate the integral of what it misses. So for ν > 0 the result is unbiased however bad the
 * proxy is. ν = 1 is plain Monte Carlo or quasi-Monte Carlo, and ν = 0 is the fit alone.
 */
export class ControlVariate {
  /** How many of the points, from the first, are for the fit. */
  readonly trainingCount: number;
  readonly #settings: ConstructorParameters<typeof RawControlVariate>;

  constructor(options: ControlVariateOptions) {
    check.options(options, ["lower", "upper", "count", "nu", "sequence", "seed"]);
    const { nu = 0.5, sequence = "sobol" } = options;
    this.#settings = [
      check.point("lower", options.lower),
      check.point("upper", options.upper),
      check.whole("count", options.count),
      check.number("nu", nu),
      check.oneOf(["sobol", "random"])("sequence", sequence) === "sobol",
      check.seed(options.seed),
    ];
    this.trainingCount = this.#use((raw) => raw.training_count());
  }

  #use<Result>(work: (raw: RawControlVariate) => Result): Result {
    const [lower, , count] = this.#settings;
    const make = (): RawControlVariate => new RawControlVariate(...this.#settings);
    return call(() => work(resident(this, 8 * lower.length * count, make)));
  }

  /** The N points at which to evaluate the function, as rows. */
  points(): Float64Array {
    return this.#use((raw) => raw.points());
  }

  /** Fits the proxy and estimates the integral, from the function's `values` at the `points()`. */
  async estimate(
    values: Numbers,
    options: Omit<FitOptions, "lower" | "upper"> = {},
  ): Promise<Estimate> {
    const { outputs = 1 } = check.options(options as FitOptions, FIT_OPTIONS);
    const [lower, upper, count] = this.#settings;
    const all = check.doubles("values", values).slice();
    check.hasLength("values", all.length, count * check.whole("outputs", outputs));
    const bad = all.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0)
      throw new QnetError("non_finite", `values[${bad}] is ${all[bad]}, but must be finite`);
    if (this.trainingCount === 0) return this.#estimate(undefined, all, outputs);

    const dims = lower.length;
    const points = this.points().subarray(0, this.trainingCount * dims);
    const training = all.subarray(0, this.trainingCount * outputs);
    const fitted = await fit({ ...options, points, values: training, dims, lower, upper });
    try {
      if (this.trainingCount < count) return this.estimateWith(fitted.model, all);
      const { value, error } = fitted.integrate();
      return { value, standardError: error.map((halfWidth) => halfWidth / NORMAL_95) };
    } finally {
      fitted.free();
    }
  }

  /**
   * As `estimate`, with the caller's own `proxy`, which must owe nothing to the values after the
   * first `trainingCount`. ν must not be 0.
   */
  estimateWith(proxy: Model, values: Numbers): Estimate {
    const { packed, outputs } = asModel("proxy", proxy);
    return this.#estimate(packed, check.doubles("values", values), outputs);
  }

  #estimate(proxy: Float64Array | undefined, values: Float64Array, outputs: number): Estimate {
    const [value, standardError] = this.#use((raw) => raw.estimate(proxy, values, outputs));
    return { value, standardError };
  }
}
