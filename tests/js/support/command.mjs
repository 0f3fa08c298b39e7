// The native command, as a second opinion on the package.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { ROOT } from "./setup.mjs";

const build = [
  "build",
  "--quiet",
  "--locked",
  "-p",
  "qnet-cli",
  "--message-format=json-render-diagnostics",
];
const { executable } = execFileSync("cargo", build, { cwd: ROOT, encoding: "utf8" })
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
  .findLast((message) => message.executable);

/** Runs the command on standard input. `error` is its message, if it refuses. */
export function qnet(words, input = "") {
  const { status, stdout, stderr } = spawnSync(executable, words.split(" "), {
    input,
    encoding: "utf8",
  });
  assert.ok(status === 0 || status === 1, `qnet ${words} ended with ${status}: ${stderr}`);
  return { stdout, error: status === 0 ? undefined : stderr.trim() };
}
