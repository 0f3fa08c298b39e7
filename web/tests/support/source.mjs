import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

/** Imports one of the page's TypeScript modules, which Node 20 cannot do by itself. */
export async function importSource(path) {
  const file = fileURLToPath(new URL(`../../src/${path}`, import.meta.url));
  return (await runnerImport(file, { logLevel: "error" })).module;
}
