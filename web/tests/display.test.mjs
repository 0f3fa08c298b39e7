// The numbers that the page works out for itself: its references, and how it rounds.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, simpson } from "./support/numbers.mjs";
import { importSource } from "./support/source.mjs";

const { integrand } = await importSource("examples/integrands.ts");
const { integralOf, valueAt } = await importSource("examples/separable.ts");
const { duration, errorBar, significant, toStep } = await importSource("ui/format.ts");
const { ticks } = await importSource("plot/ticks.ts");

test("the true integrals are those of the integrands", () => {
  const [lower, upper] = [
    [0.15, 0.9],
    [0.8, 0.35],
  ];
  for (const [name, tolerance] of Object.entries({ gm: 1e-9, gmd: 1e-3, hr: 5e-3, zone: 1e-7 })) {
    const terms = integrand(name, 2, 3);
    assertNear(
      integralOf(terms, lower, upper),
      simpson((point) => valueAt(terms, point), lower, upper, 600),
      tolerance,
    );
  }
  assertNear(valueAt(integrand("zone", 2, 0), [0.3, 0.8]), (1 + Math.cos(220 * 0.73)) / 2, 1e-12);
});

test("numbers are rounded to the digits that count, and error bars upwards", () => {
  assert.deepEqual(
    [0, -1234.5, 0.99996, 1.234e-7, 9.999e5, Number.NaN].map((value) => significant(value)),
    ["0", "−1230", "1.00", "1.23×10⁻⁷", "1.00×10⁶", "–"],
  );
  assert.deepEqual([0.0121, 0.012, 0.0991, 3.01e-9].map(errorBar), [
    "0.013",
    "0.012",
    "0.10",
    "3.1×10⁻⁹",
  ]);
  assert.equal(toStep(123456789.123, 0.5, 1), "123456789.12");
  assert.equal(toStep(0.2586099, 0.0034, 1), "0.2586");
  assert.deepEqual([0.0421, 0.999, 2500].map(duration), ["42 µs", "1.0 ms", "2.5 s"]);
});

test("ticks are round, distinct and true, at any magnitude or offset", () => {
  const labels = (range) => ticks(range, 4).map(({ label }) => label);
  assert.deepEqual(labels([-1, 1]), ["−1.0", "−0.5", "0", "0.5", "1.0"]);
  assert.deepEqual(labels([1.7e9 + 1, 1.7e9 + 7]), ["1700000002", "1700000004", "1700000006"]);
  assert.deepEqual(labels([1e-30, 3.5e-30]), ["1×10⁻³⁰", "2×10⁻³⁰", "3×10⁻³⁰"]);
  assert.deepEqual(labels([1, 1]), []);
});
