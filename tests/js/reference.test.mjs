import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { Model, paper } from "qnet-wasm";
import { close, ROOT } from "./support/setup.mjs";

const lines = (name) => readFileSync(`${ROOT}/tests/reference/${name}`, "utf8").trim().split("\n");

for (const name of ["neuron_means.jsonl", "steep_means.jsonl"]) {
  test(`every mean in ${name} is within 1e-13`, () => {
    const cases = lines(name).map((line) => JSON.parse(line));
    assert.ok(cases.length > 20);
    for (const { kind, w, b, lower, upper, mean } of cases) {
      const domain = { lower: w.map(() => -1), upper: w.map(() => 1) };
      const model = new Model({ ...domain, w1: w, b1: [b], w2: [1], b2: [0] });
      const volume = lower.reduce((product, low, axis) => product * (upper[axis] - low), 1);
      close(model.integrate({ lower, upper })[0] / volume, mean, 1e-13, `${kind}, w = ${w}`);
    }
  });
}

test("every polylogarithm in the table is within 1e-14 of itself", () => {
  const cases = lines("polylog.csv").slice(1);
  assert.ok(cases.length > 100);
  for (const [order, z, value] of cases.map((line) => line.split(",").map(Number))) {
    close(paper.polylog(order, z), value, 1e-14 * value, `order ${order} at ${z}`);
  }
});

test("both routes give a softplus difference in one dimension, and the paper's owns up", () => {
  const softplus = (z) => Math.log1p(Math.exp(z));
  const expected = (softplus(2.5) - softplus(-1.5)) / 4;
  close(paper.vertexMean([2], 0.5).value, expected, 1e-14);
  close(paper.fourierMean([2], 0.5), expected, 1e-14);
  assert.ok(paper.vertexMean([1e-5, 2e-5, 1e-5], 0.5).roundingError > 1e-3);
});
