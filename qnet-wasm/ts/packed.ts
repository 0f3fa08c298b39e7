// A model's weights live in one array that JavaScript owns, so the garbage collector frees them.
// Its layout is that of ../src/packed.rs. Wasm holds copies of only the models used last.

/** The parts of a packed model, in order. */
export const PARTS = ["lower", "upper", "w1", "b1", "w2", "b2"] as const;

export type Part = (typeof PARTS)[number];

/** A copy of one part. */
export function part(packed: Float64Array, name: Part): Float64Array {
  const [d, k, m] = packed;
  const lengths = [d, d, k * d, k, m * k, m];
  const index = PARTS.indexOf(name);
  const start = lengths.slice(0, index).reduce((sum, length) => sum + length, 3);
  return packed.slice(start, start + lengths[index]);
}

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
