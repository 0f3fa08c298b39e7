import { QnetError } from "./error.js";

/** A `.wasm` file's address, its bytes, or the compiled module. */
export type WasmSource = string | URL | BufferSource | WebAssembly.Module;

/**
 * @internal Loads a module through the `start` function of its bindings. Callers spell an address
 * as `new URL("./wasm/NAME.wasm", import.meta.url)`, the one form that every bundler follows.
 */
export async function load<Exports>(
  start: (options: { module_or_path: WasmSource | Response }) => Promise<Exports>,
  source: WasmSource,
): Promise<Exports> {
  const isAddress = typeof source === "string" || source instanceof URL;
  try {
    return await start({ module_or_path: isAddress ? await read(String(source)) : source });
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const what = isAddress ? source : "the WebAssembly module";
    throw new QnetError("load", `could not load ${what}: ${reason}`, { cause });
  }
}

/** @internal Makes all calls of `start` share the first one's result, unless that fails. */
export function once<Argument, Result>(
  start: (argument: Argument) => Promise<Result>,
): (argument: Argument) => Promise<Result> {
  let pending: Promise<Result> | undefined;
  return (argument) => {
    pending ??= start(argument).catch((error: unknown) => {
      pending = undefined;
      throw error;
    });
    return pending;
  };
}

async function read(address: string): Promise<BufferSource | Response> {
  const runtime = (globalThis as { process?: { release?: { name?: string } } }).process?.release
    ?.name;
  if (runtime === "node" && !/^(https?|data|blob):/.test(address)) {
    // The name is computed so that bundlers for the browser leave it alone.
    const files = await import(`${runtime}:fs/promises`);
    return files.readFile(address.startsWith("file:") ? new URL(address) : address);
  }
  // Before version 8, Vite's development server moves our code and leaves our files behind.
  const response = await fetch(
    address.replace("/.vite/deps/wasm/", "/qnet-wasm/qnet-wasm/dist/wasm/"),
  );
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response;
}
