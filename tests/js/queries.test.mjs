import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { close, plain, quadrature, randomModel, rows } from "./support/setup.mjs";

const weights = randomModel(2, 21, 2);
const f = plain(weights);
const points = [0.5, 0.75, 1, 0.625, 0.875, 0.5];
const each = (g) => rows(points, 2).flatMap((point) => [...g(point)]);
const along = (from, to, share = 1) => {
  const at = ([t]) => f(from.map((start, axis) => start + t * (to[axis] - start)));
  const length = Math.hypot(...from.map((start, axis) => to[axis] - start));
  return quadrature(at, [0], [share]).map((value) => value * length);
};

for (const [kind, convert, tolerance] of [
  [Float64Array, (model) => model, 1e-8],
  [Float32Array, (model) => model.toF32(), 1e-4],
]) {
  describe(kind.name, () => {
    const model = convert(weights);
    const check = (found, expected) => {
      assert.ok(found instanceof kind);
      close(found, expected, tolerance);
    };

    test("values, from any kind of array", () => {
      for (const list of [Array, Float32Array, Float64Array])
        check(model.eval(list.from(points)), each(f));
      check(model.eval(Int16Array.of(1, -1)), f([1, -1]));
      check(model.eval(Float64Array.from(points).subarray(2, 4)), f([1, 0.625]));
      check(model.eval([]), []);
    });

    test("gradients and normals", () => {
      const h = 1e-5;
      const slopes = ([x, y]) =>
        [0, 1].map((o) =>
          [f([x + h, y])[o] - f([x - h, y])[o], f([x, y + h])[o] - f([x, y - h])[o]].map(
            (rise) => rise / (2 * h),
          ),
        );
      const { values, gradients } = model.gradient(points);
      check(values, each(f));
      check(gradients, each(slopes).flat());
      const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
      check(model.normal(points).normals, each(slopes).flatMap(unit));
    });

    test("a grid runs fastest along its last axis", () => {
      const axes = [[0.5, 1], Float64Array.of(0.5, 0.75, 1)];
      const expected = axes[0].flatMap((x) => [...axes[1]].flatMap((y) => [...f([x, y])]));
      check(model.evalGrid(axes), expected);
    });

    test("integrals over the domain, a batch of boxes and an oriented box", () => {
      check(model.integrate(), quadrature(f, weights.lower, weights.upper));
      const boxes = model.integrate({ lower: [0, 0, 1, 0.5], upper: [1, 1, 0.5, 2] });
      check(boxes, [...quadrature(f, [0, 0], [1, 1]), ...quadrature(f, [1, 0.5], [0.5, 2])]);
      check(model.integrate({ upper: [1, 1] }), quadrature(f, weights.lower, [1, 1]));
      check(
        model.cumulative(points),
        each((point) => quadrature(f, weights.lower, point)),
      );
      const turned = ([s, t]) =>
        f([1 + 0.5 * s - 0.25 * t, 0.5 + 0.5 * s + 0.25 * t]).map((v) => v / 4);
      const oriented = model.integrateOriented({
        centre: [1, 0.5],
        halfEdges: [0.5, 0.5, -0.25, 0.25],
      });
      check(oriented, quadrature(turned, [-1, -1], [1, 1]));
    });

    test("rays, transmittance and free flight", () => {
      const rays = { from: [0.5, 0.5], to: [1, 0.75] };
      const depths = along(rays.from, rays.to);
      check(model.integrateRays(rays), depths);
      const length = Math.hypot(0.5, 0.25);
      const fog = convert(weights.scaled({ offset: 12 }));
      check(
        fog.transmittance(rays),
        depths.map((depth) => Math.exp(-depth - 12 * length)),
      );
      const halfway = along(rays.from, rays.to, 0.5)[1] + 6 * length;
      check(fog.freeFlight({ ...rays, depths: [halfway], output: 1 }), [length / 2]);
      assert.equal(fog.freeFlight({ ...rays, depths: [1e3] })[0], Infinity);
    });

    test("filters", () => {
      const box = ([x, y]) =>
        quadrature(f, [x - 0.5, y - 0.25], [x + 0.5, y + 0.25]).map((v) => 2 * v);
      check(model.boxFilter(points, [1, 0.5]), each(box));
      const bell = (s) => Math.exp((-s * s) / 2) / Math.sqrt(2 * Math.PI);
      const blur = ([x, y]) =>
        quadrature(([s]) => f([x, y + s / 4]).map((v) => v * bell(s)), [-8], [8], 40);
      check(model.gaussianFilter(points, [0, 0.25]), each(blur));
    });

    test("flux", () => {
      const across = ([t]) => [f([1, t])[0] - f([0, t])[0] + f([t, 1])[1] - f([t, 0])[1]];
      check(model.flux({ lower: [0, 0], upper: [1, 1] }), quadrature(across, [0], [1]));
    });

    test("moments", () => {
      const density = weights.scaled({ scale: 0.05, offset: 0.5 });
      const g = plain(density);
      const powers = ([x, y]) => [1, x, y, x * x, x * y, y * x, y * y].map((p) => p * g([x, y])[1]);
      const [mass, ...sums] = quadrature(powers, weights.lower, weights.upper);
      const [mx, my, ...squares] = sums.map((sum) => sum / mass);
      const found = convert(density).moments({ output: 1 });
      close(found.mass, mass, tolerance);
      check(found.mean, [mx, my]);
      check(
        found.covariance,
        [mx * mx, mx * my, mx * my, my * my].map((p, i) => squares[i] - p),
      );
    });

    test("marginals, in any order and of each other", () => {
      const solid = randomModel(3, 9);
      const g = plain(solid);
      const marginal = convert(solid).marginal({
        keep: [2, 0],
        lower: [9, 1, 9],
        upper: [9, 0, 9],
      });
      const expected = (z, x) => quadrature(([y]) => g([x, y, z]), [1], [0]);
      assert.deepEqual([marginal.dims, marginal.outputs, marginal.axes], [2, 1, [2, 0]]);
      close(marginal.lower, [solid.lower[2], solid.lower[0]], 0);
      check(marginal.eval([0.5, 1]), expected(0.5, 1));
      check(marginal.evalGrid([[0.5], [0, 1]]), [...expected(0.5, 0), ...expected(0.5, 1)]);
      const box = marginal.integrate({ lower: [0.5, 0], upper: [1, 2] });
      check(box, quadrature(g, [0, 1, 0.5], [2, 0, 1], 8));
      const further = marginal.marginal({ keep: [1], lower: [0.5, 9], upper: [1, 9] });
      assert.deepEqual(further.axes, [0]);
      check(
        further.eval([1]),
        quadrature(([y, z]) => g([1, y, z]), [1, 0.5], [0, 1]),
      );
      check(
        convert(weights)
          .marginal({ keep: [1] })
          .integrate(),
        quadrature(f, weights.lower, weights.upper),
      );
    });

    test("the domain and the magnitude", () => {
      assert.deepEqual([model.dims, model.neurons, model.outputs], [2, 21, 2]);
      assert.deepEqual([model.contains(points), model.contains([0.5, 3])], [true, false]);
      const sum = (row, o) =>
        row.reduce((total, w) => total + Math.abs(w), Math.abs(weights.b2[o]));
      check(model.magnitude(), rows(weights.w2, 21).map(sum));
    });
  });
}
