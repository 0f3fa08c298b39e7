import { fit, init, Model, readTable, simdLevel } from "qnet-wasm";

/** Fits x² on [0, 3], whose integral is 9, and loads the table reader only if asked. */
export async function job(withTable) {
  await init();
  const points = Array.from({ length: 31 }, (_, i) => i / 10);
  const table = withTable && (await readTable(points.map((x) => `${x},${x * x}`).join("\n")));
  const samples = table ? table.samples() : { points, values: points.map((x) => x * x), dims: 1 };
  const { model } = await fit({ ...samples, neurons: 5 });
  return { level: simdLevel(), integral: Model.fromJSON(JSON.stringify(model)).integrate()[0] };
}
