import assert from "node:assert/strict";
import { test } from "node:test";
import { testViews } from "./suites/views.mjs";
import { useSite } from "./support/visit.mjs";

const open = useSite({ webgpu: true });

testViews(open, { webgpu: true });

test("a software adapter is passed over until it is chosen", async (t) => {
  const visit = await open(t, "volume?neurons=100&detail=16&steps=1");
  assert.match(await visit.page.textContent(".backend"), /WebAssembly/);
  await visit.choose("Back end", { label: "WebGPU (software)" });
  assert.equal(await visit.page.textContent(".backend"), "WebGPU");
  await visit.page.waitForURL(/backend=gpu/);
});
