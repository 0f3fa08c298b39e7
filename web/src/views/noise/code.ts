import { literal, script } from "../../export/code";
import { cellOptions, filterSizes, type NoiseValues, noiseOptions } from "./recipe";

export function noiseCode(values: NoiseValues): string {
  const { sampler, count, seed, time, filter, pixels } = values;
  const { shape, cells } = cellOptions(count);
  const draw = {
    tiles: `{ points } = sampler.tiles(${literal({ shape, count, seed })})`,
    split: `{ points } = sampler.kdSplit(${literal({ cells, count, seed })})`,
    warp: `{ points } = sampler.warp(sobolPoints(${literal({ lower: [0, 0], upper: [1, 1], count, seed })}))`,
    independent: `points = sampler.sample(${literal({ count, seed })})`,
  }[sampler];
  return script(
    ["noise", "Sampler", ...(sampler === "warp" ? ["sobolPoints"] : [])],
    `const model = noise(${literal(noiseOptions(values))});`,
    `const now = model.slice({ axes: [2], at: [${time}] });`,
    `const axis = Array.from({ length: ${pixels} }, (_, i) => (i + 0.5) / ${pixels});`,
    "const centres = axis.flatMap((x) => axis.flatMap((y) => [x, y]));",
    `const filtered = now.${filter}Filter(centres, ${literal(filterSizes(values))});`,
    "const sampler = new Sampler(now);",
    `const ${draw};`,
    "console.log({ integral: now.integrate()[0], firstPixel: filtered[0], firstX: points[0] });",
  );
}
