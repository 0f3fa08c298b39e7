// A model's weights live in one array that JavaScript owns, so the garbage collector frees them.
// Its layout is that of ../src/packed.rs.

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
