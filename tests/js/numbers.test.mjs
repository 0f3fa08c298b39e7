// Cases that have tripped other integrators.

import assert from "node:assert/strict";
import test from "node:test";
import { fit, Model } from "qnet-wasm";
import { close, mean, random, refusal } from "./support/setup.mjs";

// Short fractions, which an offset does not round.
const points = random(2)(200).map((u) => Math.round(u ** 3 * 2 ** 22) / 2 ** 22);
const values = points.map((x) => Math.sin(3 * x));
const exact = (1 - Math.cos(3)) / 3;
const codes = (warnings) => warnings.map(({ code }) => code);

test("200 clustered samples give the integral, where their mean does not", async () => {
  const { value, error } = (
    await fit({ points, values, dims: 1, lower: [0], upper: [1] })
  ).integrate();
  assert.ok(Math.abs(mean(values) - exact) > 0.2);
  close(value, exact, 1e-4);
  close(value, exact, 3 * error[0]);
});

test("reversed axes flip the sign, and equal limits give 0", async () => {
  const ones = new Float64Array(50).fill(1);
  const line = await fit({ points: random(3)(50, -1, 0), values: ones, dims: 1 });
  close(line.model.integrate({ lower: [0], upper: [-1] }), -1, 1e-14);
  close(line.integrate({ lower: [0], upper: [-1] }).value, -1, 1e-14);
  const { model } = await fit({ points: random(4)(100, -1, 0), values: ones, dims: 2 });
  close(model.integrate({ lower: [0, 0], upper: [-1, -1] }), 1, 1e-14);
  close(model.integrate({ lower: [0, -0.5], upper: [-1, -0.5] }), 0, 0);
});

test("an infinite or missing limit is an error", async () => {
  const result = await fit({ points, values, dims: 1, neurons: 4 });
  const { model } = result;
  for (const target of [result, model, model.toF32(), model.marginal({ keep: [0] })]) {
    for (const limit of [Infinity, -Infinity, NaN]) {
      assert.throws(
        () => target.integrate({ upper: [limit] }),
        refusal("non_finite", /upper\[0\]/),
      );
    }
    assert.throws(() => target.integrate({ lower: [null] }), refusal("type", /lower\[0\]/));
  }
  await assert.rejects(
    fit({ points, values, dims: 1, upper: [Infinity] }),
    refusal("non_finite", /upper/),
  );
});

test("any magnitude or offset gives the same relative accuracy", async () => {
  for (const [width, start, height, level] of [
    [1e-150, 0, 1e-100, 0],
    [1e100, 0, 1e200, 0],
    [1, 1.7e9, 1, 0],
    [1, 0, 1, -1e8],
  ]) {
    const { model } = await fit({
      points: points.map((x) => start + width * x),
      values: values.map((y) => level + height * y),
      dims: 1,
      lower: [start],
      upper: [start + width],
    });
    const [integral] = Model.fromJSON(JSON.stringify(model)).integrate();
    close((integral / width - level) / height, exact, 1e-4, `${[width, start, height, level]}`);
  }
});

test("duplicate points count once, with their mean value", async () => {
  const { model, report } = await fit({
    points: [...points, ...points],
    values: [...values.map((y) => y + 1), ...values.map((y) => y - 1)],
    dims: 1,
  });
  assert.equal(report.samples, new Set(points).size);
  close(model.integrate({ lower: [0], upper: [1] }), exact, 1e-4);
});

test("a box that reaches outside the samples warns", async () => {
  const result = await fit({ points, values, dims: 1, neurons: 6 });
  const [inside, outside] = [0.5, 2].map((end) => ({ lower: [0.1], upper: [end] }));
  assert.deepEqual(result.integrate(inside).warnings, []);
  assert.ok(codes(result.integrate(outside).warnings).includes("outside_samples"));
  assert.deepEqual([result.reachesOutside(inside), result.reachesOutside(outside)], [false, true]);
  const wide = await fit({ points, values, dims: 1, neurons: 6, ...outside });
  assert.ok(codes(wide.report.warnings).includes("outside_samples"));
  assert.match(wide.model.fit.warnings.join(), /outside/);
});
