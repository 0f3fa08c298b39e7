// What lives in wasm's memory, where the garbage collector does not reach.

import { QnetError } from "./error.js";
import { call } from "./runtime.js";

interface Copy {
  free(): void;
}

const MAX_COPIES = 64;
const MAX_BYTES = 64 << 20;

/** From the least recently used on. */
const copies = new Map<object, { copy: Copy; bytes: number }>();
let totalBytes = 0;
let latest: object | undefined;

/**
 * The copy in wasm that belongs to `owner`, which `make` makes if there is none. It is valid until
 * the next call. Finalizers could not do this job, as they never run within a synchronous loop.
 */
export function resident<T extends Copy>(owner: object, bytes: number, make: () => T): T {
  let entry = copies.get(owner);
  if (entry && owner === latest) return entry.copy as T;
  if (!entry) {
    makeRoom(bytes);
    entry = { copy: make(), bytes };
    totalBytes += bytes;
  }
  copies.delete(owner);
  copies.set(owner, entry);
  latest = owner;
  return entry.copy as T;
}

function makeRoom(bytes: number): void {
  for (const [owner, entry] of copies) {
    if (copies.size < MAX_COPIES && totalBytes + bytes <= MAX_BYTES) return;
    copies.delete(owner);
    totalBytes -= entry.bytes;
    release(entry.copy);
  }
}

/** Frees an object in wasm. */
export function release(copy: Copy): void {
  try {
    copy.free();
  } catch {
    // After a trap it is still marked as in use, and cannot be freed.
  }
}

/** State that cannot be remade from JavaScript's side. A finalizer frees it, unless `free` has. */
export class Handle<Raw extends Copy> {
  #raw: Raw | undefined;
  readonly #what: string;

  constructor(raw: Raw, what: string) {
    this.#raw = raw;
    this.#what = what;
  }

  use<Result>(work: (raw: Raw) => Result): Result {
    const raw = this.#raw;
    if (!raw) throw new QnetError("freed", `this ${this.#what} was freed`);
    return call(() => work(raw));
  }

  free(): void {
    if (this.#raw) release(this.#raw);
    this.#raw = undefined;
  }
}
