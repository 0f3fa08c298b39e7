// Runs a batch on either back end.

import * as check from "../check.js";
import { translate } from "../error.js";
import type { Marginal } from "../marginal.js";
import type { Network } from "../network.js";
import { Pace } from "../pace.js";
import { PARTS, part } from "../packed.js";
import type { Warning } from "../types.js";
import { device } from "./adapter.js";
import {
  type Backend,
  type BackendOptions,
  checkBackend,
  excuse,
  reasonToPass,
} from "./backend.js";
import { fill, type Slicer } from "./slices.js";

/** Options of a batch. */
export interface BatchOptions extends BackendOptions {
  /** Stops the batch, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The answer to a batch. */
export interface BatchResult {
  /** What the synchronous method of the same name returns. */
  values: Float64Array;
  /** The back end that made `values`. */
  backend: Backend;
  /** For people: why the CPU did some or all of the work unasked, or the warning. */
  note?: string;
  /** Reasons for care with `values`. So far the only code is `cancellation`. */
  warnings: Warning[];
}

/** @internal A batch whose arguments have been checked. */
export interface Job {
  marginal: Marginal;
  /** The synchronous method, and its arrays in order. */
  method: string;
  arrays: Float64Array[];
  rows: number;
  /** The cost of a neuron in a row, in sigmoids. */
  cost: number;
  /** The CPU's way through it. */
  slicer: Slicer;
}

/** The CPU takes some tens of milliseconds for this many sigmoids, and a round trip takes a few. */
const LARGE_JOB = 2 ** 23;
/** With fewer sigmoids in a row, preparing it for the GPU costs as much as answering it. */
const LARGE_ROW = 32;

const CANCELLATION = "the model's output weights cancel too much for 32 bits";

/** Models that `"auto"` has found to need 64 bits. */
const cancelling = new WeakSet<Network>();

async function onCpu(job: Job, pace: Pace, note?: string): Promise<BatchResult> {
  const values = new Float64Array(job.rows * job.marginal.outputs);
  await fill(values, job.rows, job.slicer, pace);
  return { values, backend: "cpu", note, warnings: [] };
}

async function onGpu(job: Job, pace: Pace): Promise<BatchResult> {
  const { model, axes, over } = job.marginal;
  const gpu = await device();
  const weights = Object.fromEntries(PARTS.map((name) => [name, part(model.packed, name)]));
  const subject = { ...weights, keep: Uint32Array.from(axes), from: over.lower, to: over.upper };
  const values = new Float64Array(job.rows * model.outputs);
  const pause = async (): Promise<void> => {
    if (pace.due) await pace.rest();
  };
  await pause();
  const outcome = await gpu
    .query(subject, job.method, job.arrays, values, pause)
    .catch(async (thrown: unknown) => {
      // A signal's reason goes to the caller as it is.
      await pause();
      throw translate(thrown);
    });
  const { dispatched, steep, cancels } = outcome;
  outcome.free();

  const backend = dispatched ? "gpu" : "cpu";
  if (cancels) {
    const message = `${CANCELLATION}, so values may keep fewer than four digits`;
    return { values, backend, note: message, warnings: [{ code: "cancellation", message }] };
  }
  const note = `the CPU took ${steep} of ${model.neurons} neurons, which are too steep for the GPU`;
  return { values, backend, note: steep > 0 ? note : undefined, warnings: [] };
}

/** @internal */
export async function run(job: Job, options: BatchOptions): Promise<BatchResult> {
  const choice = checkBackend(check.options(options, ["backend", "signal"]));
  const pace = new Pace(check.signal(options.signal));
  if (choice === "cpu") return onCpu(job, pace);
  if (choice === "gpu") return onGpu(job, pace);

  const { model } = job.marginal;
  const rowCost = model.neurons * job.cost;
  const isLarge = rowCost >= LARGE_ROW && rowCost * job.rows >= LARGE_JOB;
  let reason = cancelling.has(model) ? CANCELLATION : await reasonToPass(isLarge);
  if (reason === undefined) {
    try {
      const result = await onGpu(job, pace);
      if (result.warnings.length === 0) return result;
      cancelling.add(model);
      reason = CANCELLATION;
    } catch (error) {
      reason = excuse(error, choice);
    }
  }
  return onCpu(job, pace, reason);
}
