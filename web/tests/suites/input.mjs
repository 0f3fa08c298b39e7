// Formulas and model files, sound and faulty.

import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, MODEL } from "../support/numbers.mjs";

const SQUARE = "integrate?source=formula&formula=x^2&from=0&to=3&samples=64&neurons=4";

export function testInput(open) {
  test("a bad formula gets a message in place, and the work stays", async (t) => {
    const visit = await open(t, SQUARE);
    const { integral } = await visit.numbers();
    assertNear(integral, 9, 0.01);
    for (const [label, text, message] of [
      ["Formula", "sin(x", /Expected “\)” at the end/],
      ["Formula", "document.title = 1", /“\.” at character 9/],
      ["Formula", "log(x - 1)", /no finite value at x = 0\./],
      ["To", "1/0", /In “To”, a limit must be a finite number/],
      ["To", "-1", /“From” must be below “To”/],
    ]) {
      await visit.type(label, text);
      assert.match(await visit.messages("error"), message);
      assert.equal((await visit.numbers()).integral, integral);
    }
    await visit.type("Formula", "sin(t)");
    await visit.type("To", "pi");
    assert.equal(await visit.messages("error"), "");
    assertNear((await visit.numbers()).integral, 2, 0.01);
  });

  test("a saved model loads again, also as UTF-16, and a bad one changes nothing", async (t) => {
    const visit = await open(t, SQUARE);
    const { integral } = await visit.numbers();
    const saved = await visit.download("Save model");
    for (const [text, message] of [
      [String(saved).slice(0, 90), /cut short|truncated|ends/],
      [JSON.stringify({ ...MODEL, version: 2 }), /version/],
      [JSON.stringify({ ...MODEL, b1: [1] }), /b1|w1/],
    ]) {
      await visit.upload("Load model", "bad.json", text);
      await visit.waitForMessage("error", message);
      assert.equal((await visit.numbers()).integral, integral);
    }
    await visit.load("again.json", Buffer.from(`\ufeff${saved}`, "utf16le"));
    assert.equal((await visit.numbers()).integral, integral);
    assert.equal(await visit.messages("error"), "");
    assert.deepEqual(await visit.savedModel(), JSON.parse(saved));
  });

  test("a model that a view cannot show opens under Integrate", async (t) => {
    const visit = await open(t, "noise?neurons=30&detail=32&count=180");
    await visit.load("noise.json", await visit.download("Save model"));
    assert.equal(await visit.page.textContent("[aria-current]"), "Integrate");
    assertNear((await visit.numbers()).integral, 1, 0.02);
  });
}
