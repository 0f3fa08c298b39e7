import assert from "node:assert/strict";
import test from "node:test";
import { inspect } from "node:util";
import * as qnet from "qnet-wasm";
import { random, randomModel, refusal } from "./support/setup.mjs";

const { ControlVariate, limits, Model, memoryBytes, noise, Posterior, QnetError, Sampler } = qnet;
const model = randomModel(2, 5).scaled({ offset: 6 });
const sampler = new Sampler(model);
const square = { lower: [0, 0], upper: [1, 1] };

test("what JavaScript would coerce is refused by name", () => {
  for (const [call, code, pattern] of [
    [() => model.eval([[0, 1]]), "type", /points\[0\].*end to end/],
    [() => model.eval(["0", 1]), "type", /points\[0\].*string/],
    [() => model.eval(new Array(2)), "type", /undefined/],
    [() => model.eval(new BigInt64Array(2)), "type", /bigint/],
    [() => model.eval("12"), "type", /points/],
    [() => model.eval(0.5, 0.5), "type", /points/],
    [() => model.eval([0, 1, 2]), "length", /multiple of 2/],
    [() => model.integrate([0, 0], [1, 1]), "type", /lower, upper/],
    [() => model.integrate({ min: [0, 0], max: [1, 1] }), "type", /"min"/],
    [() => model.integrate({ lower: [0, 0], upper: [1] }), "length", /upper/],
    [() => model.integrateOriented({ centre: [0, 0], halfEdges: [1] }), "length", /^halfEdges/],
    [() => model.integrateOriented({ center: [0, 0], halfEdges: [1] }), "type", /"centre"/],
    [() => model.slice({ axes: [-1], at: [0] }), "type", /axes\[0\]/],
    [() => model.slice({ axes: [0.5], at: [0] }), "type", /axes\[0\]/],
    [() => model.slice({ axes: [2 ** 32], at: [0] }), "too_large", /axes\[0\]/],
    [() => model.marginal({ keep: [2] }), "axis", /no axis 2/],
    [() => model.moved({ matrix: [1, 1, 1, 1] }), "singular_map", /singular/],
    [() => model.scaled({ scale: 1e300 }).toF32(), "overflow", /./],
    [() => Model.sum([]), "invalid", /./],
    [() => Model.sum([model, {}]), "type", /models\[1\]/],
    [() => Model.import({ ...model, activation: "relu" }), "invalid", /"tanh"/],
    [() => new Model({ ...model, axisNames: ["x"] }), "length", /axisNames/],
    [() => new Sampler(model.scaled({ scale: -1 })), "no_mass", /mass/],
    [() => noise({ dims: 2, featureSize: -1 }), "invalid", /featureSize/],
    [() => noise({ dims: 2, feature_size: 1 }), "type", /"featureSize"/],
    [() => noise({ dims: 2, lower: [0], upper: [1] }), "length", /lower/],
  ]) {
    assert.throws(call, refusal(code, pattern), String(call));
  }
});

test("a job past a limit is refused before memory is taken for it", async () => {
  const { arrayLength, dims, fileBytes, fitNeurons, neurons, samples } = limits();
  const axis = new Float64Array(2 ** 16);
  const wide = randomModel(1, 1, 1024);
  const zeros = (length) => new Uint8Array(length);
  const cube = (count) => ({ lower: zeros(count), upper: zeros(count).fill(1) });
  const before = memoryBytes();
  for (const call of [
    () => model.eval(zeros(arrayLength + 2)),
    () => model.evalGrid([axis, axis]),
    () => model.marginal({ keep: [1, 0] }).evalGrid([axis, axis]),
    () => wide.eval(zeros(2 ** 17)),
    () => wide.gradient(axis),
    () => new Model({ ...cube(dims + 1), w1: [], b1: [], w2: [], b2: [0] }),
    () =>
      new Model({
        ...cube(1),
        w1: zeros(2 ** 25),
        b1: zeros(2 ** 25),
        w2: zeros(2 ** 25),
        b2: [0],
      }),
    () => Model.fromJSON(zeros(fileBytes + 1)),
    () => Model.sum(Array(2 ** 11).fill(noise({ dims: 2, neurons: 1024 }))),
    () => noise({ dims: 2, neurons: neurons + 1 }),
    () => noise({ dims: 2 ** 31 }),
    () => qnet.noiseDirections({ dims: 2 }, 2 ** 31),
    () => qnet.sobolPoints({ ...square, count: 2 ** 31 }),
    () => sampler.sample({ count: 2 ** 31 }),
    () => sampler.tiles({ shape: [2 ** 16, 2 ** 16], count: 1 }),
    () => sampler.tiles({ shape: [1, 1], count: 2 ** 31 }),
    () => sampler.kdSplit({ cells: 2 ** 31, count: 1 }),
    () => new Posterior(randomModel(3, 1).scaled({ offset: 9 }), { shape: [2 ** 16, 2 ** 16] }),
    () => new ControlVariate({ ...square, count: 2 ** 31 }),
    () => qnet.fit({ points: zeros(samples + 1), values: zeros(samples + 1), dims: 1 }),
    () => qnet.fit({ points: zeros(2 ** 26), values: zeros(2 ** 23), dims: 8 }),
    () => qnet.fit({ points: [0, 1, 2], values: [0, 1, 2], dims: 1, neurons: fitNeurons + 1 }),
    () => qnet.fitFunction(() => 1, { ...square, count: samples + 1 }),
    () => qnet.readTable(zeros(2 ** 30 + 1)),
  ]) {
    await assert.rejects(async () => call(), refusal("too_large", /limit/), String(call));
    assert.ok(memoryBytes() - before < 16e6, String(call));
  }
});

test("any value in place of any argument gives a result or a QnetError, and harms nothing", async () => {
  const ray = { from: [0, 0], to: [1, 1] };
  const point = [0.5, 0.5];
  const draw = { count: 3, seed: 1 };
  const lobe = { direction: [1, 0], spread: 0.1, weight: 1, frequency: 1 };
  const make =
    (Class) =>
    (...all) =>
      new Class(...all);
  const on = (target, name) => target[name].bind(target);
  const samples = { points: [0, 1, 2, 3], values: [0, 1, 4, 9], weights: [1, 1, 1, 1], dims: 1 };
  const calls = [
    ...["eval", "gradient", "normal", "cumulative", "contains"].map((name) => [
      on(model, name),
      point,
    ]),
    ...["integrate", "withDomain"].map((name) => [on(model, name), square]),
    [on(randomModel(2, 3, 2), "flux"), square],
    [on(model, "evalGrid"), [point, point]],
    [on(model, "boxFilter"), point, point],
    [on(model, "gaussianFilter"), point, point],
    [on(model, "integrateOriented"), { centre: point, halfEdges: [1, 0, 0, 1] }],
    [on(model, "transmittance"), ray],
    [on(model, "freeFlight"), { ...ray, depths: [1], output: 0 }],
    [on(model, "marginal"), { keep: [1], ...square }],
    [on(model, "moments"), { output: 0 }],
    [on(model, "slice"), { axes: [0], at: [0] }],
    [on(model, "affine"), { matrix: [1, 0, 0, 1], offset: point, ...square }],
    [on(model, "moved"), { matrix: [1, 0, 0, 1], offset: point }],
    [on(model, "scaled"), { scale: 1, offset: 1 }],
    [on(model, "output"), 0],
    [Model.sum, [model], { weights: [1] }],
    [(weights) => JSON.stringify(new Model(weights)), { ...model, axisNames: ["x", "y"] }],
    [noise, { dims: 2, ...square, neurons: 8, seed: 1, featureSize: 1, octaves: 1, mean: 0 }],
    [(orientation) => noise({ dims: 2, neurons: 8, orientations: [orientation] }), lobe],
    [qnet.noiseOptionsFromExample, { points: random(1)(64), values: random(2)(64), dims: 1 }],
    [make(Sampler), model, { output: 0 }],
    [on(sampler, "sample"), draw],
    [on(sampler, "warp"), point],
    [on(sampler, "tiles"), { shape: [2, 2], ...draw }],
    [on(sampler, "kdSplit"), { cells: 2, ...draw }],
    [make(Posterior), model, { shape: [4] }],
    [make(ControlVariate), { ...square, count: 16, nu: 0.5, sequence: "sobol", seed: 1 }],
    [qnet.fit, { ...samples, outputs: 1, neurons: 1, warmStart: undefined, onProgress() {} }],
    [
      qnet.readTable,
      "1,2\n3,4",
      { encoding: "utf-8", delimiter: "comma", header: false, labels: {} },
    ],
    [qnet.paper.vertexMean, point, 0],
  ];
  const junk = [
    undefined,
    null,
    true,
    "1",
    -1,
    0,
    0.5,
    NaN,
    1e308,
    2 ** 32 - 1,
    1n,
    Symbol(),
    () => {},
  ];
  junk.push(
    {},
    [],
    [0],
    [NaN, 0],
    [1e308, -1e308],
    [2 ** 32 - 1, 2 ** 32 - 1],
    [null],
    [[0]],
    model,
  );

  const expected = model.integrate();
  for (const [call, ...valid] of calls) {
    await call(...valid);
    for (const [index, argument] of valid.entries()) {
      const keys = argument.constructor === Object ? Object.keys(argument) : [];
      const spoilt = keys.flatMap((key) => junk.map((value) => ({ ...argument, [key]: value })));
      for (const value of [...junk, ...spoilt]) {
        try {
          await call(...valid.with(index, value));
        } catch (error) {
          if (error instanceof QnetError && error.code !== "internal") continue;
          assert.fail(`${call.name} with ${inspect(value)}: ${error.stack}`);
        }
      }
    }
  }
  assert.deepEqual(model.integrate(), expected);
});
