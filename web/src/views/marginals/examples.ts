// Densities whose marginals are known: mixtures of Gaussians, each with a mass of 1.

import { between, seeded } from "../../examples/random";
import { bell, integralOf, type Term } from "../../examples/separable";

export interface Example {
  title: string;
  terms: Term[];
  lower: number[];
  upper: number[];
  axisNames: string[];
}

export const EXAMPLES = { climate: "A made-up climate", mixture: "35 Gaussians, as in the paper" };

const CLIMATE_AXES = [
  { name: "Temperature (°C)", range: [-10, 40] },
  { name: "Humidity (%)", range: [0, 100] },
  { name: "Wind (m/s)", range: [0, 20] },
  { name: "Pressure (hPa)", range: [980, 1040] },
  { name: "Cloud cover (%)", range: [0, 100] },
  { name: "Daylight (h)", range: [6, 18] },
];

/** A hot summer's day, a storm and a still winter's day. */
const WEATHERS = [
  { share: 1, centres: [28, 30, 5, 1016, 20, 15.5], deviations: [8, 18, 8, 36, 45, 8] },
  { share: 1, centres: [14, 76, 14, 995, 80, 11.5], deviations: [25, 27, 3.6, 12.5, 55, 9] },
  { share: 1, centres: [1, 55, 5, 1027, 45, 8.5], deviations: [8.5, 60, 7.5, 11, 70, 5.5] },
];

function normalised(example: Example): Example {
  const mass = integralOf(example.terms, example.lower, example.upper);
  return {
    ...example,
    terms: example.terms.map((term) => ({ ...term, weight: term.weight / mass })),
  };
}

export function example(name: keyof typeof EXAMPLES, dims: number): Example {
  const axes = CLIMATE_AXES.slice(0, dims);
  if (name === "climate") {
    return normalised({
      title: EXAMPLES.climate,
      terms: WEATHERS.map(({ share, centres, deviations }) => ({
        weight: share,
        factors: axes.map((_, axis) => bell(centres[axis], deviations[axis])),
      })),
      lower: axes.map(({ range }) => range[0]),
      upper: axes.map(({ range }) => range[1]),
      axisNames: axes.map(({ name }) => name),
    });
  }
  const random = seeded(35);
  const width = 0.04 * dims;
  return normalised({
    title: EXAMPLES.mixture,
    terms: Array.from({ length: 35 }, () => ({
      weight: between(random, 0.3, 1),
      factors: axes.map(() => bell(between(random, 0, 1), between(random, width, 1.5 * width))),
    })),
    lower: axes.map(() => 0),
    upper: axes.map(() => 1),
    axisNames: axes.map((_, axis) => `x${axis + 1}`),
  });
}
