import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Runs code in a project that holds the package and `files`, and merges the objects that it prints. */
export async function runModule(code, files = {}) {
  const folder = await mkdtemp(join(tmpdir(), "qnet-page-"));
  try {
    await mkdir(join(folder, "node_modules"));
    await symlink(ROOT, join(folder, "node_modules/qnet-wasm"));
    const printer = "console.log = (value) => process.stdout.write(JSON.stringify(value) + ',');";
    for (const [name, text] of Object.entries({
      ...files,
      "copied.mjs": code,
      "print.mjs": printer,
    })) {
      await writeFile(join(folder, name), text);
    }
    const run = promisify(execFile)(process.execPath, ["--import", "./print.mjs", "copied.mjs"], {
      cwd: folder,
    });
    return Object.assign(...JSON.parse(`[${(await run).stdout}{}]`));
  } finally {
    await rm(folder, { recursive: true });
  }
}
