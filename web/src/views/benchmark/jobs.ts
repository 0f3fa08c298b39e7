// What is timed. Each job's size grows in proportion to `scale`.

import { batch, fit, type Model, noise, sobolPoints } from "qnet-wasm";
import { seeded } from "../../examples/random";
import { centres, evaluate, UNIT } from "../../plot/grid";
import { count } from "../../ui/format";
import type { Backend } from "../../work/protocol";

export const SIZES = { tiny: "Tiny", usual: "Usual", large: "Large" };
export const SCALES = { tiny: 1 / 256, usual: 1, large: 8 };

export interface Outcome {
  backend: Backend;
  values: Float64Array;
}

export interface Prepared {
  run(options: { backend: Backend; signal: AbortSignal }): Promise<Outcome>;
  /** How far the GPU's values are from the CPU's, and whether that is within what is promised. */
  compare(cpu: Float64Array, gpu: Float64Array): { difference: number; agrees: boolean };
}

/** The package promises this share of a model's magnitude. */
const PROMISED = 1e-5;
/** The magnitude of noise is far above its values, so those must be this close too. */
const VISIBLE = 1e-3;

function query(model: Model, run: Prepared["run"]): Prepared {
  const compare: Prepared["compare"] = (cpu, gpu) => {
    const largest = (list: Float64Array): number =>
      list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const gap = largest(cpu.map((value, index) => value - gpu[index]));
    const difference = gap / largest(cpu);
    return { difference, agrees: gap <= PROMISED * model.magnitude()[0] && difference <= VISIBLE };
  };
  return { run, compare };
}

function points(dims: number, rows: number, seed: number, from = 0, to = 1): Float64Array {
  return sobolPoints({
    lower: Array(dims).fill(from),
    upper: Array(dims).fill(to),
    count: rows,
    seed,
  });
}

export interface BenchmarkJob {
  title: string;
  /** The number of rows when the scale is 1. */
  rows: number;
  describe(rows: number): string;
  prepare(rows: number): Prepared;
}

export const JOBS: BenchmarkJob[] = [
  {
    title: "Noise",
    rows: 8192,
    describe: (rows) => `${count(rows)} points, 25,000 neurons`,
    prepare(rows) {
      const [model, at] = [noise({ dims: 3, neurons: 25_000 }), points(3, rows, 0)];
      return query(model, (options) => batch.eval(model, at, options));
    },
  },
  {
    title: "Boxes",
    rows: 16_384,
    describe: (rows) => `${count(rows)} in 4D, 256 neurons`,
    prepare(rows) {
      const model = noise({ dims: 4, neurons: 256, featureSize: 0.5 });
      const boxes = { lower: points(4, rows, 1, 0, 0.5), upper: points(4, rows, 2, 0.5, 1) };
      return query(model, (options) => batch.integrate(model, boxes, options));
    },
  },
  {
    title: "Marginal",
    rows: 65_536,
    describe: (rows) =>
      `${count(Math.round(Math.sqrt(rows)) ** 2)} cells of a 5D model, 256 neurons`,
    prepare(rows) {
      const model = noise({ dims: 5, neurons: 256, featureSize: 0.5 });
      const axis = centres(UNIT, Math.round(Math.sqrt(rows)));
      return query(model, (options) =>
        batch.evalGrid(model.marginal({ keep: [0, 1] }), [axis, axis], options),
      );
    },
  },
  {
    title: "Rays",
    rows: 65_536,
    describe: (rows) => `${count(rows)} in 3D, 1,024 neurons`,
    prepare(rows) {
      const model = noise({ dims: 3, neurons: 1024 });
      const rays = { from: points(3, rows, 1), to: points(3, rows, 2) };
      return query(model, (options) => batch.integrateRays(model, rays, options));
    },
  },
  {
    title: "Fit",
    rows: 32_768,
    describe: (rows) => `${count(rows)} noisy samples in 2D, 8 neurons`,
    prepare(rows) {
      const [at, random] = [points(2, rows, 0), seeded(0)];
      const values = evaluate(([x, y]) => Math.sin(4 * x + y) * y + 0.1 * random(), at, 2);
      return {
        async run(options) {
          const fitted = await fit({ points: at, values, dims: 2, neurons: 8, ...options });
          fitted.free();
          return { backend: fitted.backend, values: Float64Array.from(fitted.report.heldOutError) };
        },
        // Two fits take different paths, so it is their held-out errors that must be alike.
        compare: ([cpu], [gpu]) => ({
          difference: Math.abs(gpu / cpu - 1),
          agrees: gpu <= 2 * cpu,
        }),
      };
    },
  },
];
