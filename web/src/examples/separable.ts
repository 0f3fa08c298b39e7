// Sums of products with a factor for each axis. All their integrals come from one-dimensional ones.

import { quadrature } from "./quadrature";

export interface Factor {
  at(x: number): number;
  integral(from: number, to: number): number;
  /** It as JavaScript, in the variable `x`. */
  code(x: string): string;
}

export interface Term {
  weight: number;
  factors: Factor[];
}

export function bell(centre: number, deviation: number): Factor {
  const at = (x: number): number => Math.exp(-0.5 * ((x - centre) / deviation) ** 2);
  const panels = (from: number, to: number): number =>
    Math.ceil(Math.abs(to - from) / deviation / 2) || 1;
  return {
    at,
    integral: (from, to) => quadrature(at, from, to, panels(from, to)),
    code: (x) => `bell(${x}, ${centre}, ${deviation})`,
  };
}

/** A factor that is multiplied by `beyond` past `edge`. */
export function cut(factor: Factor, edge: number, beyond: number): Factor {
  return {
    at: (x) => factor.at(x) * (x > edge ? beyond : 1),
    integral: (from, to) =>
      factor.integral(Math.min(from, edge), Math.min(to, edge)) +
      beyond * factor.integral(Math.max(from, edge), Math.max(to, edge)),
    code: (x) => `(${factor.code(x)} * (${x} > ${edge} ? ${beyond} : 1))`,
  };
}

export function interval(low: number, high: number): Factor {
  const clamp = (x: number): number => Math.min(high, Math.max(low, x));
  return {
    at: (x) => Number(x > low && x < high),
    integral: (from, to) => clamp(to) - clamp(from),
    code: (x) => `(${x} > ${low} && ${x} < ${high})`,
  };
}

/** The sine or cosine of `rate` × x², for x within [0, 1]. */
export function chirp(wave: "sin" | "cos", rate: number): Factor {
  const at = (x: number): number => Math[wave](rate * x * x);
  return {
    at,
    integral: (from, to) => quadrature(at, from, to, Math.ceil(rate / 6) || 1),
    code: (x) => `Math.${wave}(${rate} * ${x} * ${x})`,
  };
}

/** The sum over the terms of their weight times a number for each factor. */
export function combine(terms: Term[], each: (factor: Factor, axis: number) => number): number {
  const product = ({ weight, factors }: Term): number =>
    factors.reduce((value, factor, axis) => value * each(factor, axis), weight);
  return terms.reduce((sum, term) => sum + product(term), 0);
}

export function valueAt(terms: Term[], point: ArrayLike<number>): number {
  return combine(terms, (factor, axis) => factor.at(point[axis]));
}

export function integralOf(
  terms: Term[],
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): number {
  return combine(terms, (factor, axis) => factor.integral(lower[axis], upper[axis]));
}

/** Code that defines the sum as `f`, a function of a point. */
export function codeOf(terms: Term[]): string {
  const lines = terms.map(({ weight, factors }) =>
    [weight, ...factors.map((factor, axis) => factor.code(`x[${axis}]`))].join(" * "),
  );
  const definition = `const f = (x) =>\n  ${lines.join(" +\n  ")};`;
  const helper =
    "const bell = (x, centre, width) => Math.exp(-0.5 * ((x - centre) / width) ** 2);\n";
  return definition.includes("bell(") ? helper + definition : definition;
}
