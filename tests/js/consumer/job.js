import { batch, fit, gpuInfo, init, Model, readTable, simdLevel } from "qnet-wasm";

/** Fits x² on [0, 3], whose integral is 9, and loads the table reader and WebGPU only if asked. */
export async function job(withExtras) {
  await init();
  const points = Array.from({ length: 31 }, (_, i) => i / 10);
  const table = withExtras && (await readTable(points.map((x) => `${x},${x * x}`).join("\n")));
  const samples = table ? table.samples() : { points, values: points.map((x) => x * x), dims: 1 };
  const { model } = await fit({ ...samples, neurons: 5 });
  const options = { backend: withExtras && (await gpuInfo()) ? "gpu" : "auto" };
  const copy = Model.fromJSON(JSON.stringify(model));
  const { values, backend } = await batch.integrate(copy, {}, options);
  return { level: simdLevel(), integral: values[0], backend };
}
