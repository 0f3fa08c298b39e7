import assert from "node:assert/strict";
import test from "node:test";
import { fit, fitFunction, Model, sobolPoints } from "qnet-wasm";
import { close, random, refusal, rows } from "./support/setup.mjs";

const square = { lower: [0, 0], upper: [1, 1] };
const points = random(1)(600);
const values = Float64Array.from(rows(points, 2), ([x, y]) => Math.exp(x) * Math.cos(y));
const job = { points, values, dims: 2, ...square, neurons: 8 };
const exact = (x, y) => Math.expm1(x) * Math.sin(y);

test("a fit integrates within its error bar, and survives its file", async () => {
  const result = await fit({ points, values, dims: 2, ...square, axisNames: ["x", "y"] });
  const box = { lower: [0, 0], upper: [0.5, 1] };
  const { value, error, warnings } = result.integrate(box);
  assert.ok(error[0] > 0 && error[0] < 1e-4);
  close(value, exact(0.5, 1), 3 * error[0]);
  assert.deepEqual([warnings, result.report.samples], [[], 300]);
  assert.deepEqual(result.model.integrate(box), value);
  assert.deepEqual(Model.fromJSON(JSON.stringify(result.model)), result.model);

  result.free();
  result.free();
  assert.throws(() => result.integrate(), refusal("freed", /freed/));
  assert.deepEqual(result.model.integrate(box), value);
});

test("the seed, the neurons, weights and a warm start take effect", async () => {
  const first = async (options) => (await fit({ ...job, ...options })).model;
  const model = await first({ seed: 5 });
  assert.equal(model.neurons, 8);
  assert.deepEqual(await first({ seed: 5n }), model);
  assert.notDeepEqual(await first({ seed: 6 }), model);

  const spoilt = values.map((value, row) => (row < 20 ? 100 : value));
  const weights = values.map((_, row) => (row < 20 ? 0 : 1));
  close((await first({ values: spoilt, weights })).integrate(), exact(1, 1), 1e-3);

  const seen = [];
  await first({ warmStart: model, onProgress: (progress) => seen.push(progress.model) });
  close(seen[0].eval(points), values, 0.1);
});

test("progress rises to 1 with usable models, while the thread handles other events", async () => {
  const seen = [];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const { model } = await fit({
    ...job,
    neurons: 40,
    onProgress: (progress) => seen.push(progress),
  });
  clearInterval(timer);
  const fractions = seen.map(({ fraction }) => fraction);
  assert.deepEqual(
    fractions,
    fractions.toSorted((a, b) => a - b),
  );
  assert.deepEqual([seen[0].done, seen.at(-1).done, fractions.at(-1)], [false, true, 1]);
  assert.deepEqual(seen.at(-1).model.w1, model.w1);
  assert.ok(seen.length > 2 && ticks > 0, `${seen.length} reports and ${ticks} ticks`);
});

test("a signal stops a fit, before it starts or while it runs", async () => {
  await assert.rejects(fit({ ...job, signal: AbortSignal.abort() }), { name: "AbortError" });
  const controller = new AbortController();
  const reason = new Error("enough");
  const seen = [];
  const onProgress = (progress) => {
    seen.push(progress);
    controller.abort(reason);
  };
  await assert.rejects(fit({ ...job, signal: controller.signal, onProgress }), reason);
  assert.equal(seen.length, 1);
  close(seen[0].model.integrate(), exact(1, 1), 0.5);
});

test("what a callback throws comes out as it is", async () => {
  const thrown = ["the caller's", "own"];
  const fail = () => {
    throw thrown;
  };
  await assert.rejects(fit({ ...job, onProgress: fail }), (error) => error === thrown);
  await assert.rejects(fitFunction(fail, square), (error) => error === thrown);
});

test("fits run side by side, and the caller may reuse its arrays at once", async () => {
  const buffer = new Float64Array(values.length);
  const fits = [1, 2, 3].map((scale) => {
    buffer.set(values.map((value) => scale * value));
    return fit({ ...job, values: buffer });
  });
  const integrals = (await Promise.all(fits)).map(({ model }) => model.integrate()[0]);
  close(
    integrals,
    [1, 2, 3].map((scale) => scale * exact(1, 1)),
    1e-3,
  );
});

test("a function is called at Sobol points, and may be asynchronous or have several outputs", async () => {
  const options = { lower: [0, 1], upper: [2, 2], count: 128, seed: 3 };
  const called = [];
  const f = async ([x, y]) => {
    called.push(x, y);
    return [x * y, 1e6 * Math.sin(x)];
  };
  const { model } = await fitFunction(f, { ...options, outputs: 2, neurons: 12 });
  close(called, sobolPoints(options), 0);
  const [first, second] = model.integrate();
  close([first, second / 1e6], [3, 1 - Math.cos(2)], 1e-3);
});

test("a costly function is not called for a job that will be refused, nor after a stop", async () => {
  const controller = new AbortController();
  let calls = 0;
  const f = () => {
    if (++calls === 3) controller.abort();
    return 1;
  };
  await assert.rejects(fitFunction(f, { ...square, count: 2 }), refusal("too_few_samples", /4/));
  await assert.rejects(
    fitFunction(f, { ...square, neurons: 1e9 }),
    refusal("too_large", /neurons/),
  );
  await assert.rejects(fitFunction(f, { ...square, signal: controller.signal }), {
    name: "AbortError",
  });
  assert.equal(calls, 3);
});

test("faulty samples and values are named", async () => {
  const cases = [
    [fit({ ...job, values: values.with(7, NaN) }), "non_finite", /values\[7\]/],
    [fit({ ...job, values: values.slice(1) }), "length", /values has length 299/],
    [fit({ ...job, points: points.map((x, i) => (i % 2 ? 1 : x)) }), "constant_input", /axis 1/],
    [fit({ points: [0, 1], values: [0, 1], dims: 1 }), "too_few_samples", /3/],
    [fit({ points, values }), "type", /dims/],
    [fit({ points, values, dims: 0 }), "invalid", /input/],
    [fit({ points, values, dims: 2, neuron: 3 }), "type", /"neuron".*"neurons"/],
    [fit({ ...job, lower: [0] }), "length", /lower/],
    [fit({ ...job, seed: -1 }), "type", /seed/],
    [fit({ ...job, signal: new AbortController() }), "type", /signal/],
    [fit(), "type", /object/],
    [fitFunction(() => NaN, square), "non_finite", /value at \[0\./],
    [fitFunction(() => {}, square), "type", /undefined/],
    [fitFunction(() => [1, 2], square), "length", /outputs is 1/],
    [fitFunction(() => 1, {}), "type", /lower/],
  ];
  await Promise.all(
    cases.map(([promise, code, text]) => assert.rejects(promise, refusal(code, text))),
  );
});
