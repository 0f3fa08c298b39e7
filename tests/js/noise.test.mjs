import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import test from "node:test";
import { Model, noise, noiseDirections, noiseOptionsFromExample } from "qnet-wasm";
import { close, mean, ROOT, random, rows } from "./support/setup.mjs";

test("a seed gives the native build's weights, bit for bit", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "qnet-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "noise.json");
  for (const [flags, options] of [
    ["--dims 2", { dims: 2 }],
    ["--dims 4 --neurons 301 --seed 7", { dims: 4, neurons: 301, seed: 7 }],
    [
      "--dims 2 --neurons 500 --seed 18446744073709551615 --lower -3,0 --upper 5,2 --octaves 3 " +
        "--persistence 0.7 --feature-size 1,0.5 --direction 1,2 --spread 0.3 --mean 4 --variance 9",
      {
        ...{
          dims: 2,
          neurons: 500,
          seed: 2n ** 64n - 1n,
          lower: [-3, 0],
          upper: [5, 2],
          octaves: 3,
        },
        ...{ persistence: 0.7, featureSize: [1, 0.5], mean: 4, variance: 9 },
        orientations: [{ direction: [1, 2], spread: 0.3 }],
      },
    ],
  ]) {
    const command = ["run", "--quiet", "--locked", "-p", "qnet-cli", "--", "noise", "-o", path];
    execFileSync("cargo", [...command, ...flags.split(" ")], { cwd: ROOT, stdio: "pipe" });
    assert.deepEqual(noise(options), Model.fromJSON(readFileSync(path)), flags);
  }
});

test("directions follow the lobes' weights", () => {
  const orientations = [
    { direction: [2, 0], spread: 0, weight: 3 },
    { direction: [0, 1], spread: 0 },
  ];
  const directions = rows(noiseDirections({ dims: 2, orientations }, 2000), 2);
  close(mean(directions.map(([x]) => x * x)), 0.75, 0.04);
});

test("noise from an example has its mean, its variance and the run of its stripes", () => {
  const points = random(1)(8000);
  const values = rows(points, 2).map(([x]) => 5 + 2 * Math.sin(30 * x));
  const model = noise({ ...noiseOptionsFromExample({ points, values, dims: 2 }), seed: 3 });
  const found = model.gradient(points);
  close([mean(found.values), mean(found.values.map((value) => (value - 5) ** 2))], [5, 2], 0.2);
  const steepness = (axis) => mean(rows(found.gradients, 2).map((slope) => slope[axis] ** 2));
  assert.ok(steepness(0) > 5 * steepness(1));
});
