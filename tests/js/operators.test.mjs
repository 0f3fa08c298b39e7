import assert from "node:assert/strict";
import { once } from "node:events";
import test from "node:test";
import { Worker } from "node:worker_threads";
import { Model } from "qnet-wasm";
import { close, plain, randomModel } from "./support/setup.mjs";

const model = randomModel(3, 10, 2, { axisNames: ["x", "y", "t"], outputNames: ["u", "v"] });
const f = plain(model);
const point = [0.2, 0.9, 0.6];

test("a slice drops its axes and their names", () => {
  const slice = model.slice({ axes: [2, 0], at: [0.6, 0.2] });
  close(slice.eval([0.9]), f(point), 1e-13);
  assert.deepEqual([slice.axisNames, slice.outputNames], [["y"], ["u", "v"]]);
});

test("maps of the inputs", () => {
  const line = model.affine({ matrix: [1, 2, -1], offset: [0, 0.5, 0.8], lower: [0], upper: [1] });
  close(line.eval([0.2]), f(point), 1e-13);
  close(model.moved({ offset: [1, 2, 3] }).eval([1.2, 2.9, 3.6]), f(point), 1e-13);
  close(
    model.moved({ matrix: [0, 2, 0, 1, 0, 0, 0, 0, 1] }).eval([1.8, 0.2, 0.6]),
    f(point),
    1e-13,
  );
  const wider = model.withDomain({ upper: [5, 5, 5] });
  close(wider.eval(point), f(point), 1e-13);
  close([...wider.lower, ...wider.upper], [...model.lower, 5, 5, 5], 0);
});

test("maps of the outputs", () => {
  const [u, v] = f(point);
  close(model.scaled({ scale: [2, -1], offset: 3 }).eval(point), [2 * u + 3, 3 - v], 1e-13);
  close(model.output(1).eval(point), v, 1e-13);
  assert.deepEqual(model.output(1).outputNames, ["v"]);
  close(model.scaled({ offset: 20 }).normalised().integrate(), [1, 1], 1e-13);
});

test("sums, of more models than wasm keeps copies of", () => {
  const other = randomModel(3, 4, 2);
  const expected = plain(other)(point).map((value, o) => 2 * f(point)[o] - value);
  close(Model.sum([model, other], { weights: [2, -1] }).eval(point), expected, 1e-13);
  const many = Array.from({ length: 100 }, () => model.scaled({ scale: 0.01 }));
  close(Model.sum(many).eval(point), f(point), 1e-12);
});

test("imported networks act on the inputs as they are", () => {
  const network = { lower: [0], upper: [10], w1: [0.3], b1: [-1], w2: [2], b2: [1] };
  close(Model.import({ ...network, activation: "tanh" }).eval([4]), 1 + 2 * Math.tanh(0.2), 1e-14);
  const sigmoid = Model.import({ ...network, activation: "sigmoid" });
  close(sigmoid.eval([4]), 1 + 2 / (1 + Math.exp(-0.2)), 1e-14);
});

test("nothing that a caller holds can change a model", () => {
  const w2 = Float64Array.of(2);
  const half = new Model({ lower: [0], upper: [1], w1: [0], b1: [0], w2, b2: [0] });
  for (const array of [w2, half.w2, half.upper]) array.fill(7);
  close([...half.w2, ...half.integrate()], [2, 1], 1e-15);
});

test("a model crosses to a worker and back, with its names", async () => {
  const worker = new Worker(new URL("support/slice-worker.mjs", import.meta.url));
  worker.postMessage(model);
  const [data] = await once(worker, "message");
  await worker.terminate();
  const slice = new Model(data);
  close(slice.eval([0.2, 0.9]), f(point), 1e-13);
  assert.deepEqual(slice.axisNames, ["x", "y"]);
});
