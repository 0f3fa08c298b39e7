// The shapes and flows that are fitted, as formulas in x and y, and their true answers.

import { quadrature } from "../../examples/quadrature";
import { seeded } from "../../examples/random";
import { type Formula, readFormula } from "../../formula/formula";
import type { Limits } from "../../plot/box";
import { centres, type Range } from "../../plot/grid";
import { choice, number, numbers, type Settings } from "../../shell/settings";

export const SIDE: Range = [-1, 1];
export const ARROWS_ACROSS = 15;
export const DOMAIN = { dims: 2, lower: [-1, -1], upper: [1, 1], axisNames: ["x", "y"] };

export const SHAPES = { discs: "Three discs", square: "Square", ring: "Ring" };
const DISTANCES = {
  discs:
    "min(hypot(x + 0.3, y + 0.2) - 0.42, min(hypot(x - 0.2, y - 0.3) - 0.36, hypot(x - 0.52, y + 0.5) - 0.2))",
  square: "hypot(max(abs(x) - 0.5, 0), max(abs(y) - 0.5, 0)) + min(max(abs(x), abs(y)) - 0.5, 0)",
  ring: "abs(hypot(x, y) - 0.52) - 0.17",
};

export const FLOWS = { pair: "A source and a sink", vortex: "A vortex", waves: "Waves" };
const SOURCE = "4 exp(-5 ((x + 0.4)^2 + (y + 0.25)^2))";
const SINK = "4 exp(-5 ((x - 0.45)^2 + (y - 0.3)^2))";
const VELOCITIES = {
  pair: [
    `0.15 + (x + 0.4) * ${SOURCE} - (x - 0.45) * ${SINK}`,
    `(y + 0.25) * ${SOURCE} - (y - 0.3) * ${SINK}`,
  ],
  vortex: ["-3y exp(-3 (x^2 + y^2))", "3x exp(-3 (x^2 + y^2))"],
  waves: ["sin(3x) * cos(2y)", "0.4 + 0.6 sin(3y + x)"],
};

export const SPREADS = { adaptive: "Near the edge", even: "Everywhere" };

export const FIELDS = {
  shape: choice(SHAPES, "discs"),
  spread: choice(SPREADS, "adaptive"),
  samples: number(512, 64, 4096),
  flow: choice(FLOWS, "pair"),
  vectors: number(256, 32, 4096),
  /** The box's limits along x, and then along y. */
  box: numbers(-0.75, -0.05, -0.6, 0.15),
  seed: number(0, 0, 999_999),
};

export type FieldSettings = Settings<typeof FIELDS>;

export function distanceOf(shape: keyof typeof SHAPES): Formula {
  return readFormula(DISTANCES[shape]);
}

export function velocityOf(flow: keyof typeof FLOWS): Formula[] {
  return VELOCITIES[flow].map(readFormula);
}

/** How likely a point is to be kept, by its distance from the edge. */
export const KEEP = readFormula("0.2 + exp(-60 x^2)");

/** Random points. If they are `adaptive`, most lie near the edge. */
export function scatter(
  distance: Formula,
  adaptive: boolean,
  count: number,
  seed: number,
): Float64Array {
  const random = seeded(seed);
  const points: number[] = [];
  while (points.length < 2 * count) {
    const point = [2 * random() - 1, 2 * random() - 1];
    if (!adaptive || random() < KEEP.at([distance.at(point)])) points.push(...point);
  }
  return Float64Array.from(points);
}

/** Points on the true edge: where it crosses the lines of a grid, by bisection. */
export function edgePoints(distance: Formula): Float64Array {
  const places = centres(SIDE, 48);
  const points: number[] = [];
  for (const fixed of places) {
    for (const at of [(t: number) => [t, fixed], (t: number) => [fixed, t]]) {
      const inside = (t: number): boolean => distance.at(at(t)) < 0;
      for (let index = 1; index < places.length; index++) {
        let [low, high] = [places[index - 1], places[index]];
        if (inside(low) === inside(high)) continue;
        for (let step = 0; step < 40; step++) {
          const middle = (low + high) / 2;
          if (inside(middle) === inside(low)) low = middle;
          else high = middle;
        }
        points.push(...at(low));
      }
    }
  }
  return Float64Array.from(points);
}

/** The outward flux through a box's four sides, by quadrature. */
export function trueFlux([u, v]: Formula[], { x, y }: Required<Limits>): number {
  return (
    quadrature((t) => u.at([x[1], t]) - u.at([x[0], t]), ...y, 4) +
    quadrature((t) => v.at([t, y[1]]) - v.at([t, y[0]]), ...x, 4)
  );
}
