// Expected values that owe nothing to the page or the package.

import assert from "node:assert/strict";

export function assertNear(found, expected, tolerance) {
  assert.ok(
    Math.abs(found - expected) <= tolerance,
    `${found} is not within ${tolerance} of ${expected}`,
  );
}

/** One output of a model file at a point, straight from the format's definition. */
export function valueOfModel({ lower, upper, w1, b1, w2, b2 }, point, output = 0) {
  const u = point.map((x, j) => (2 * x - lower[j] - upper[j]) / (upper[j] - lower[j]));
  const neuron = (i) => 1 / (1 + Math.exp(-u.reduce((z, x, j) => z + w1[i][j] * x, b1[i])));
  return w2[output].reduce((sum, weight, i) => sum + weight * neuron(i), b2[output]);
}

/** Simpson's rule over a box, with an even number of `steps` along each axis. */
export function simpson(f, lower, upper, steps) {
  if (lower.length === 0) return f([]);
  const step = (upper[0] - lower[0]) / steps;
  let sum = 0;
  for (let i = 0; i <= steps; i++) {
    const inner = (rest) => f([lower[0] + i * step, ...rest]);
    sum +=
      (i % steps === 0 ? 1 : i % 2 ? 4 : 2) * simpson(inner, lower.slice(1), upper.slice(1), steps);
  }
  return (sum * step) / 3;
}

export function mean(list) {
  return list.reduce((sum, value) => sum + value) / list.length;
}

/** A small model in units of its own. */
export const MODEL = {
  format: "qnet",
  version: 1,
  lower: [0, -2, 10, 0],
  upper: [1, 2, 30, 0.5],
  w1: [
    [1.5, -0.7, 0.4, 1],
    [-0.6, 1.1, 0.9, -0.3],
  ],
  b1: [0.25, -0.4],
  w2: [[3, -1]],
  b2: [1.5],
};
