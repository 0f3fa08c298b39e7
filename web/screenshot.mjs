// Retakes docs/images/page.png from web/dist. The picture shows timings, so use a quiet machine.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { launch, serve } from "../tests/js/support/browser.mjs";

const MOST_BYTES = 400_000;
const near = (path) => fileURLToPath(new URL(path, import.meta.url));

const site = await serve(near("dist"));
const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 1400 } });
  await page.goto(site.url);
  await page.waitForSelector(".status[aria-busy=false]", { timeout: 600_000 });
  const chart = await page.locator(".rest figure").boundingBox();
  const clip = { x: 0, y: 0, width: 1360, height: chart.y + chart.height + 16 };
  const picture = await page.screenshot({ path: near("../docs/images/page.png"), clip });
  assert.ok(picture.length < MOST_BYTES, `the picture has ${picture.length} bytes`);
} finally {
  await Promise.all([browser.close(), site.close()]);
}
