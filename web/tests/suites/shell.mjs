// What every view shares: the address, stopping, themes, labels and layout.

import assert from "node:assert/strict";
import { test } from "node:test";
import { SMALL } from "../support/addresses.mjs";

export function testShell(open) {
  test("it opens on a live picture, and a long fit can be stopped and resumed", async (t) => {
    const visit = await open(t, "integrate?samples=16384&neurons=128&runs=0", { wait: false });
    const { page } = visit;
    await page.locator(".box").waitFor();
    await page.locator("progress[value]").waitFor();
    await visit.press("Stop");
    const stopped = await visit.numbers();
    assert.equal(await page.textContent(".activity"), "Stopped");
    assert.equal(stopped["error-bar"], undefined);
    assert.match(await visit.messages("warning"), /fit has not finished/);
    await page.locator(".box").press("ArrowLeft");
    assert.notEqual((await visit.numbers()).truth, stopped.truth);

    await visit.press("Resume");
    await page.getByText("Fitting", { exact: true }).waitFor();
    await visit.control("Neurons").fill("4");
    await visit.control("Samples").fill("1");
    assert.ok((await visit.numbers())["error-bar"] > 0);
  });

  test("settings are kept in the address, through a reload and a change of view", async (t) => {
    const visit = await open(t, SMALL.noise);
    const first = await visit.numbers();
    await visit.type("Seed", 12);
    await visit.control("Anisotropy").fill("0.5");
    const changed = await visit.numbers();
    assert.notEqual(changed.integral, first.integral);
    await visit.page.waitForURL(/seed=12.*anisotropy=0.5/);
    await visit.page.reload();
    assert.deepEqual(await visit.numbers(), changed);

    for (const name of ["Benchmark", "Noise"]) {
      await visit.page.getByRole("link", { name }).click();
      await visit.page.locator(`.view.${name.toLowerCase()}`).waitFor();
    }
    assert.deepEqual(await visit.numbers(), changed);
    await visit.page.goto(visit.page.url().replace(/#.*/, `#${SMALL.noise}`));
    await visit.page.locator(`data[value="${first.integral}"]`).waitFor();
  });

  test("a garbled address falls back to the defaults", async (t) => {
    const visit = await open(
      t,
      "nowhere?source=formula&formula=((&samples=-5&neurons=2&runs=x&lower=a,1&across=9&backend=gpu&dims=1",
    );
    assert.match(await visit.messages("error"), /^Expected a number/);
    assert.ok((await visit.numbers()).truth > 0);
    assert.equal(await visit.control("Back end").inputValue(), "auto");
  });

  test("animation moves through time until it is paused", async (t) => {
    const visit = await open(t, SMALL.noise);
    const { integral } = await visit.numbers();
    await visit.press("Animate");
    await visit.page.locator(`data[value="${integral}"]`).waitFor({ state: "detached" });
    await visit.press("Pause");
    const paused = await visit.numbers();
    await visit.page.waitForURL(/time=/);
    assert.deepEqual(await visit.numbers(), paused);
  });

  test("flashes start to arrive by themselves once the simulations are fitted", async (t) => {
    const visit = await open(t, "inference?simulations=10000", { wait: false });
    await visit.page.getByRole("heading", { name: /after [1-9]\d? flashes/ }).waitFor();
    await visit.press("Pause");
    await visit.settled();
    const seen = await visit.control("Flashes seen").inputValue();
    assert.equal(await visit.page.textContent("h2"), `The posterior after ${seen} flashes`);
  });

  test("the theme follows the system until it is switched, and pictures follow it", async (t) => {
    const visit = await open(t, SMALL.marginals, { colorScheme: "dark" });
    async function exportedBrightness() {
      const png = (await visit.download("Export PNG")).toString("base64");
      return visit.page.evaluate(async (base64) => {
        const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
        const bitmap = await createImageBitmap(new Blob([bytes]));
        const pen = new OffscreenCanvas(64, 64).getContext("2d");
        pen.drawImage(bitmap, 0, 0, 64, 64);
        const greens = pen.getImageData(0, 0, 64, 64).data.filter((_, index) => index % 4 === 1);
        return {
          mean: greens.reduce((sum, value) => sum + value) / greens.length,
          shades: new Set(greens).size,
        };
      }, png);
    }
    const dark = await exportedBrightness();
    await visit.press("Dark theme");
    const light = await exportedBrightness();
    assert.ok(
      dark.mean < 70 && light.mean > 200 && light.shades > 40,
      JSON.stringify({ dark, light }),
    );
    await visit.page.reload();
    assert.equal(await visit.page.getAttribute("#theme", "aria-pressed"), "false");
  });

  test("every view fits a phone, draws its pictures, and labels its controls", async (t) => {
    const visit = await open(t, "benchmark", { viewport: { width: 340, height: 700 } });
    for (const [name, address] of Object.entries(SMALL)) {
      await visit.page.goto(visit.page.url().replace(/#.*/, `#${address}`));
      await visit.page.locator(`.view.${name}`).waitFor();
      await visit.settled();
      const faults = await visit.page.evaluate(() => {
        const shown = (selector) =>
          [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
        const isBlank = (canvas) =>
          new Set(canvas.getContext("2d").getImageData(0, canvas.height / 2, canvas.width, 16).data)
            .size < 8;
        return {
          overflow: document.documentElement.scrollWidth - innerWidth,
          unlabelled: shown("input, select, textarea").filter(
            (input) => !input.labels.length && !input.ariaLabel,
          ).length,
          blank: shown("canvas").filter(isBlank).length,
        };
      });
      assert.deepEqual(faults, { overflow: 0, unlabelled: 0, blank: 0 }, name);
    }
  });
}
