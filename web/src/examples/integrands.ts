// The paper's test functions, on the unit cube.

import { between, type Random, seeded } from "./random";
import { bell, chirp, cut, interval, type Term } from "./separable";

export const INTEGRANDS = {
  gm: "Gaussian mixture",
  gmd: "Mixture with cuts",
  hr: "Hyperrectangles",
  zone: "Zone plate (hard)",
};

export type IntegrandName = keyof typeof INTEGRANDS;

const ZONE_RATE = 220;

function times<T>(length: number, make: () => T): T[] {
  return Array.from({ length }, make);
}

function mixture(random: Random, dims: number, components: number): Term[] {
  // Narrow peaks would fall between the samples in many dimensions.
  const width = 0.05 + 0.025 * dims;
  return times(components, () => ({
    weight: between(random, 0.4, 1),
    factors: times(dims, () =>
      bell(between(random, 0.1, 0.9), between(random, width, 1.8 * width)),
    ),
  }));
}

export function integrand(name: IntegrandName, dims: number, seed: number): Term[] {
  const random = seeded(1_000_000 + seed);
  if (name === "gm") return mixture(random, dims, 6);
  if (name === "gmd") {
    const terms = mixture(random, dims, 6);
    const cuts = times(dims, () => [between(random, 0.3, 0.7), between(random, 0.3, 0.6)] as const);
    return terms.map(({ weight, factors }) => ({
      weight,
      factors: factors.map((factor, axis) => cut(factor, ...cuts[axis])),
    }));
  }
  if (name === "hr") {
    const side = () => interval(between(random, 0.02, 0.45), between(random, 0.55, 0.98));
    return times(4, () => ({ weight: 1, factors: times(dims, side) }));
  }
  // (1 + cos(220 x² + 220 y²)) / 2, by the cosine of a sum.
  return [
    { weight: 0.5, factors: times(2, () => chirp("cos", 0)) },
    { weight: 0.5, factors: times(2, () => chirp("cos", ZONE_RATE)) },
    { weight: -0.5, factors: times(2, () => chirp("sin", ZONE_RATE)) },
  ];
}
