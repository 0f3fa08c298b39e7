import { gpuInfo } from "qnet-wasm";
import type { Backend, Context } from "../../work/protocol";
import { JOBS, type Prepared } from "./jobs";

export interface Timing {
  /** The job's place in `JOBS`. */
  job: number;
  cpu: number;
  gpu?: number;
  difference?: number;
  agrees?: boolean;
  /** Why the GPU has no time, though there is an adapter. */
  failure?: string;
}

const MOST_RUNS = 5;
const ENOUGH_MILLISECONDS = 1000;

/** The best of at least two runs, since the first also compiles code. It includes the read-back. */
async function time(
  job: Prepared,
  backend: Backend,
  signal: AbortSignal,
): Promise<[number, Float64Array]> {
  let [best, total] = [Infinity, 0];
  for (let runs = 1; ; runs++) {
    const started = performance.now();
    const outcome = await job.run({ backend, signal });
    const milliseconds = performance.now() - started;
    if (outcome.backend !== backend) throw new Error("the package ran it on the CPU");
    best = Math.min(best, milliseconds);
    total += milliseconds;
    if (runs >= MOST_RUNS || (runs >= 2 && total > ENOUGH_MILLISECONDS))
      return [best, outcome.values];
  }
}

export async function runBenchmark(scale: number, context: Context<Timing>): Promise<void> {
  const { signal } = context.options;
  for (const [job, { rows, prepare }] of JOBS.entries()) {
    const prepared = prepare(rows * scale);
    const [cpu, expected] = await time(prepared, "cpu", signal);
    let timing: Timing = { job, cpu };
    try {
      if (await gpuInfo()) {
        const [gpu, values] = await time(prepared, "gpu", signal);
        context.ran({ backend: "gpu" });
        timing = { job, cpu, gpu, ...prepared.compare(expected, values) };
      }
    } catch (error) {
      signal.throwIfAborted();
      timing.failure = (error as Error).message;
    }
    context.progress((job + 1) / JOBS.length, timing);
  }
}
