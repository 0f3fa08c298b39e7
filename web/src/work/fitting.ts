import {
  type Fit,
  type FitOptions,
  fit,
  type Progress,
  type Samples,
  type Weights,
} from "qnet-wasm";
import type { Context } from "./protocol";

/**
 * A fit reports after each 10 ms or so of its own work. Counting reports, and not time, leaves it
 * its share of the worker however long the previews take to draw.
 */
const REPORTS_A_PREVIEW = 12;

/** The options with which a fit in a worker stops, and shows its model now and then. */
function showing(context: Context<Weights>): FitOptions {
  let reports = 0;
  const onProgress = ({ fraction, model, done }: Progress): void => {
    if (!done && reports++ % REPORTS_A_PREVIEW === 0) context.progress(fraction, model);
  };
  return { ...context.options, onProgress };
}

export async function fitShowing(
  samples: Samples & FitOptions,
  context: Context<Weights>,
): Promise<Fit> {
  return context.ran(await fit({ ...samples, ...showing(context) }));
}

/** The task that fits, where only the model is wanted. */
export async function fitModel(
  samples: Samples & FitOptions,
  context: Context<Weights>,
): Promise<Weights> {
  return (await fitShowing(samples, context)).model;
}
