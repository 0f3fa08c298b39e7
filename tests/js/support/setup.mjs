// Loads the package, in its scalar build if QNET_SCALAR is set, and offers what tests share.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { init, Model, QnetError, simdLevel } from "qnet-wasm";

const level = process.env.QNET_SCALAR ? "scalar" : "simd128";
await init({ simd: level === "simd128" });
assert.equal(simdLevel(), level);

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Asserts that two numbers, or two lists of them, differ by at most `tolerance`. */
export function close(found, expected, tolerance, what = "") {
  const [left, right] = [found, expected].map((x) => (typeof x === "number" ? [x] : [...x]));
  assert.equal(left.length, right.length, `${what} lengths`);
  for (const [i, value] of left.entries()) {
    assert.ok(Math.abs(value - right[i]) <= tolerance, `${what} [${i}]: ${value}, not ${right[i]}`);
  }
}

/** A validator for `assert.throws` and `assert.rejects`. */
export function refusal(code, pattern) {
  return (error) => {
    assert.ok(error instanceof QnetError && error instanceof Error, `not a QnetError: ${error}`);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, pattern);
    return true;
  };
}

/** Seeded uniform numbers, from Park and Miller's generator. */
export function random(seed) {
  let state = seed * 7919 + 104729;
  return (count, low = 0, high = 1) =>
    Float64Array.from({ length: count }, () => {
      state = (state * 48271) % 2147483647;
      return low + ((high - low) * state) / 2147483647;
    });
}

/** A smooth model on an off-centre domain that holds [0.5, 1] on every axis. */
export function randomModel(dims, neurons, outputs = 1, labels = {}) {
  const draw = random(dims + neurons);
  return new Model({
    lower: draw(dims, -1, 0.5),
    upper: draw(dims, 1, 2.5),
    w1: draw(neurons * dims, -2, 2),
    b1: draw(neurons, -2, 2),
    w2: draw(outputs * neurons, -1, 1),
    b2: draw(outputs, -1, 1),
    ...labels,
  });
}

/** The model's definition, as a function from a point to its outputs. */
export function plain({ lower, upper, w1, b1, w2, b2 }) {
  return (x) => {
    const u = lower.map((low, j) => (2 * x[j] - low - upper[j]) / (upper[j] - low));
    const z = b1.map((bias, i) => u.reduce((sum, uj, j) => sum + uj * w1[i * u.length + j], bias));
    return b2.map((bias, o) =>
      z.reduce((sum, zi, i) => sum + w2[o * z.length + i] / (1 + Math.exp(-zi)), bias),
    );
  };
}

/** The integral of a function from a point to a list, by composite three-point Gauss rules. */
export function quadrature(f, lower, upper, panels = 12, point = []) {
  const axis = point.length;
  if (axis === lower.length) return [...f(point)];
  const half = (upper[axis] - lower[axis]) / panels / 2;
  let total;
  for (let panel = 0; panel < panels; panel++) {
    for (const side of [-1, 0, 1]) {
      const x = lower[axis] + half * (2 * panel + 1 + side * Math.sqrt(0.6));
      const weight = (half * (side ? 5 : 8)) / 9;
      const inner = quadrature(f, lower, upper, panels, [...point, x]);
      total = inner.map((value, i) => (total?.[i] ?? 0) + weight * value);
    }
  }
  return total;
}

/** Flat numbers as a list of rows. */
export function rows(numbers, width) {
  return Array.from({ length: numbers.length / width }, (_, row) =>
    Array.from(numbers.slice(row * width, (row + 1) * width)),
  );
}

export function mean(numbers) {
  return numbers.reduce((sum, x) => sum + x, 0) / numbers.length;
}
