export type Range = readonly [number, number];

/** Values at the centres of `size` × `size` cells, with y running fastest. */
export interface Grid {
  x: Range;
  y: Range;
  size: number;
  values: ArrayLike<number>;
}

export const UNIT: Range = [0, 1];

/** The centres of `count` equal parts of a range. */
export function centres([from, to]: Range, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => from + ((i + 0.5) / count) * (to - from));
}

/** The centres of a grid's cells, as rows of two. */
export function gridPoints(x: Range, y: Range, size: number): Float64Array {
  const axes = [centres(x, size), centres(y, size)];
  return Float64Array.from({ length: 2 * size * size }, (_, i) =>
    i % 2 ? axes[1][(i >> 1) % size] : axes[0][Math.floor(i / 2 / size)],
  );
}

/** `f` at each row of `points`. */
export function evaluate(
  f: (point: Float64Array) => number,
  points: Float64Array,
  dims: number,
): Float64Array {
  const at = (_: unknown, row: number): number => f(points.subarray(row * dims, (row + 1) * dims));
  return Float64Array.from({ length: points.length / dims }, at);
}

/** One column of a table with rows of `width`. */
export function column(rows: ArrayLike<number>, width: number, index: number): Float64Array {
  return Float64Array.from({ length: rows.length / width }, (_, row) => rows[row * width + index]);
}

/** The least and the greatest of the finite numbers in some lists. They always differ. */
export function extent(...lists: ArrayLike<number>[]): Range {
  let [least, greatest] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let index = 0; index < list.length; index++) {
      if (!Number.isFinite(list[index])) continue;
      least = Math.min(least, list[index]);
      greatest = Math.max(greatest, list[index]);
    }
  }
  if (least > greatest) return UNIT;
  const margin = Math.abs(least) / 2 || 1;
  return greatest - least > 1e-12 * Math.abs(least)
    ? [least, greatest]
    : [least - margin, least + margin];
}

/** The range about 0 that holds all of `values`. */
export function symmetric(values: ArrayLike<number>): Range {
  const reach = Math.max(...extent(values, [0]).map(Math.abs));
  return [-reach, reach];
}

export function padded([from, to]: Range, share = 0.06): Range {
  return [from - share * (to - from), to + share * (to - from)];
}

export function rms(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}

export function difference(a: Float64Array, b: ArrayLike<number>): Float64Array {
  return a.map((value, index) => value - b[index]);
}
