import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import test from "node:test";
import { ROOT } from "./support/setup.mjs";

/** `value; // ≈ 0.25` claims that the value, or its first entry, rounds to those digits. */
function withClaimsChecked(code) {
  return code.replace(/^(.+); \/\/ ≈ (-?\d+\.?(\d*))\b.*$/gm, (line, value, claim, decimals) => {
    const error = `Math.abs(((x) => x[0] ?? x)(${value}) - ${claim})`;
    return `if (!(${error} <= 0.5e-${decimals.length})) throw new Error(${JSON.stringify(line)});`;
  });
}

for (const page of ["README.md", "docs/javascript.md", "docs/webgpu.md"]) {
  test(`the snippets of ${page} run, one after another, and give what they say`, () => {
    const snippets = [...readFileSync(`${ROOT}/${page}`, "utf8").matchAll(/^```js\n(.*?)^```/gms)];
    assert.ok(snippets.length > 0);
    const input = withClaimsChecked(snippets.map(([, code]) => code).join("\n"));
    execFileSync(process.execPath, ["--input-type=module"], { input, cwd: ROOT });
  });
}
