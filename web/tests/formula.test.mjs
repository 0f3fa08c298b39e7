import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { assertNear } from "./support/numbers.mjs";
import { importSource } from "./support/source.mjs";

const { readFormula, readConstants } = await importSource("formula/formula.ts");
const { seeded } = await importSource("examples/random.ts");

/** Raise QNET_FUZZ_CASES, and change QNET_FUZZ_SEED, for a longer search. */
const CASES = Number(process.env.QNET_FUZZ_CASES ?? 3000);
const SEED = Number(process.env.QNET_FUZZ_SEED ?? 0);

const POINT = { x: 0.7, y: -1.3, z: 2 };
const pointFor = ({ variables }) => variables.map((name) => POINT[name] ?? 0.4);
const evaluate = (text) => readFormula(text).at(pointFor(readFormula(text)));

test("formulas mean what they do on paper", () => {
  const { x, y } = POINT;
  for (const [text, expected] of [
    ["1 + 2 * 3 - 4 / 8", 6.5],
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2**-1", 0.5],
    ["8 / 4 / 2 - 1 - 1", -1],
    ["2x y", 2 * x * y],
    ["3(x + 1)(y − 1)", 3 * (x + 1) * (y - 1)],
    ["x^2y", x * x * y],
    ["2x² + y³", 2 * x * x + y * y * y],
    ["1.5e−1 × .2E1 ÷ 3", 0.1],
    ["SIN(π/2) + ln(e) + log10(100)", 4],
    ["(x < 1) + (y >= 0) + (x ≤ x)", 2],
    ["max(x, y) * atan2(0, -1)", x * Math.PI],
  ]) {
    assertNear(evaluate(text), expected, 1e-14);
  }
  assert.deepEqual(readFormula("t + z x").variables, ["x", "z", "t"]);
  assert.deepEqual(readConstants("-pi, max(1, 2)"), [-Math.PI, 2]);
});

test("a fault is named, with its place", () => {
  for (const [text, message] of [
    ["", /expected a number.* at the end/],
    ["x +* y", /at character 4, not “\*”/],
    ["x 2", /expected an operator at character 3/],
    ["xy", /“xy” at character 1 is not a known name/],
    ["constructor(x)", /not a known name/],
    ["sin x", /“\(” after sin/],
    ["min(x)", /takes two arguments, not 1/],
    ["1,5 x", /write a decimal as 0.5/],
    ["1/2x", /two ways/],
    ["e^-2x", /two ways/],
    ["0 < x < 1", /write a < b < c as/],
    ["1e999", /too large/],
    ["x 🙂", /“🙂” at character 3/],
    ["x+".repeat(600), /at most 1000 characters/],
    ["(".repeat(1000), /at the end/],
  ]) {
    assert.throws(() => readFormula(text), { name: "FormulaError", message }, text);
  }
  assert.equal(evaluate(`${"-".repeat(998)}x`), POINT.x);
});

/** A random formula with as few brackets as precedence allows: its text, level and value. */
function grow(random, depth) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  if (depth === 0 || random() < 0.15) {
    const [text, value] = pick([...Object.entries(POINT), ["3", 3], ["0.25", 0.25], ["1e-1", 0.1]]);
    return { text, level: 5, value };
  }
  const [a, b] = [grow(random, depth - 1), grow(random, depth - 1)];
  const at = (level, part) => (part.level < level ? `(${part.text})` : part.text);
  const [text, level, value] = pick([
    [`${at(1, a)} + ${at(2, b)}`, 1, a.value + b.value],
    [`${at(1, a)}-${at(2, b)}`, 1, a.value - b.value],
    [`${at(2, a)}*${at(3, b)}`, 2, a.value * b.value],
    [`${at(2, a)} / ${at(3, b)}`, 2, a.value / b.value],
    [`-${at(3, a)}`, 3, -a.value],
    [`${at(5, a)}^${at(3, b)}`, 4, a.value ** b.value],
    [`cos(${a.text})`, 5, Math.cos(a.value)],
    [`min(${a.text}, ${b.text})`, 5, Math.min(a.value, b.value)],
  ]);
  return { text, level, value };
}

test("random formulas have the value that they were built with", () => {
  const random = seeded(SEED);
  for (let index = 0; index < CASES; index++) {
    const { text, value } = grow(random, 5);
    assert.equal(evaluate(text), value, text);
  }
});

test("any text is refused with a message, or gives code that is only the same arithmetic", () => {
  const random = seeded(SEED + 1);
  const below = (limit) => Math.floor(random() * limit);
  const pieces = [
    ..."()+-*/^,.<>= eExyπ²−09'\"`;[]{}\\$\n\0\ud83d\u212a",
    "**",
    "x1",
    "pow(",
    "this",
    "__proto__",
    "//",
    "1e308",
  ];
  const accepted = [];
  for (let index = 0; index < 5 * CASES; index++) {
    let { text } = grow(random, below(4));
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(text.length + 1);
      text =
        text.slice(0, at) +
        (random() < 0.8 ? pieces[below(pieces.length)] : "") +
        text.slice(at + below(2));
    }
    try {
      accepted.push({ text, formula: readFormula(text) });
    } catch (error) {
      assert.equal(error.name, "FormulaError", `${JSON.stringify(text)}: ${error.stack}`);
      assert.doesNotMatch(error.message, /undefined|NaN/);
    }
  }
  assert.ok(accepted.length > CASES / 4 && accepted.length < 4 * CASES);
  const functions = runInNewContext(`[${accepted.map(({ formula }) => formula.code)}]`);
  for (const [index, { text, formula }] of accepted.entries()) {
    assert.match(formula.code, /^(Math\.\w+|Number|[-+*/<>=()[\],. \dextuvwyz])+$/);
    const value = formula.at(pointFor(formula));
    // The page refuses to fit a NaN, so it never writes code for one.
    if (!Number.isNaN(value)) assert.equal(functions[index](pointFor(formula)), value, text);
  }
});
