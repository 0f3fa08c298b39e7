import assert from "node:assert/strict";
import test from "node:test";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { fit, memoryBytes, Posterior, Sampler } from "qnet-wasm";
import { close, plain, random, randomModel } from "./support/setup.mjs";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
const model = randomModel(3, 256);

test("100,000 slices in one synchronous loop, none freed, keep memory flat", () => {
  const first = model.slice({ axes: [2], at: [0.5] });
  const measure = (count) => {
    for (let i = 0; i < count; i++) model.slice({ axes: [2], at: [i / count] }).eval([0.5, 0.5]);
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return { wasm: memoryBytes(), javascript: heapUsed + arrayBuffers };
  };
  const [before, after] = [measure(1000), measure(100_000)];
  assert.equal(after.wasm, before.wasm);
  // Were they kept, the slices would take 800 MB.
  assert.ok(after.javascript - before.javascript < 80e6);
  close(first.eval([0.5, 0.5]), plain(model)([0.5, 0.5, 0.5]), 1e-12);
});

test("refused calls leak nothing", () => {
  const points = new Float64Array(3000).fill(NaN);
  const before = memoryBytes();
  for (let i = 0; i < 20_000; i++) assert.throws(() => model.eval(points), { code: "non_finite" });
  assert.equal(memoryBytes(), before);
});

test("stopped fits, and posteriors that are dropped, give their memory back", async () => {
  const points = random(1)(20_000);
  const joint = randomModel(2, 8000).scaled({ offset: 5000 });
  const measure = async (rounds) => {
    for (let round = 0; round < rounds; round++) {
      const controller = new AbortController();
      const options = { signal: controller.signal, onProgress: () => controller.abort() };
      await assert.rejects(fit({ points, values: points, dims: 1, ...options }), {
        name: "AbortError",
      });
      new Posterior(joint, { shape: [1] });
      collectGarbage();
      await setImmediate();
    }
    return memoryBytes();
  };
  const before = await measure(3);
  // A leak of either would take 4 MB or more.
  assert.ok((await measure(16)) - before < 1.5e6);
});

test("arrays that were returned stay valid when wasm's memory grows", () => {
  const { points, counts } = new Sampler(model.scaled({ offset: 30 })).kdSplit({
    cells: 3,
    count: 9,
  });
  const arrays = [model.eval(points), model.gradient(points).gradients, model.w1, points, counts];
  const copies = structuredClone(arrays);
  const before = memoryBytes();
  randomModel(1, 1).eval(new Float64Array(before / 8));
  assert.ok(memoryBytes() > before);
  assert.deepEqual(arrays, copies);
});
