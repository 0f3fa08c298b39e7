// Gull's problem: a lighthouse out at sea flashes in random directions, and all that is seen is
// where each flash meets the shore. Its exact posterior is known, so ours can be checked.

import { type Random, seeded } from "../../examples/random";
import { centres, type Range } from "../../plot/grid";
import { number, type Values } from "../../shell/settings";

export const POSITION: Range = [-2, 2];
export const DISTANCE: Range = [0.5, 2.5];
/** The stretch of shore that is watched. */
export const SHORE: Range = [-4, 4];
export const NAMES = ["Position (km)", "Distance (km)", "Flash (km)"] as const;
export const DOMAIN = {
  lower: [POSITION[0], DISTANCE[0], SHORE[0]],
  upper: [POSITION[1], DISTANCE[1], SHORE[1]],
};
/** The posterior's cells along each parameter. */
export const SIDE = 72;

export const NEURONS = 12;

export const FIELDS = {
  position: number(0.7, -1.6, 1.6, 0.05),
  distance: number(1.2, 0.7, 2.2, 0.05),
  flashes: number(100, 0, 300),
  simulations: number(100_000, 10_000, 1_000_000),
  seed: number(0, 0, 999_999),
};

export type Scene = Values<typeof FIELDS>;

/** Where one of the flashes that are seen lands. */
function flash(position: number, distance: number, random: Random): number {
  for (;;) {
    const place = position + distance * Math.tan(Math.PI * (random() - 0.5));
    if (Math.abs(place) < SHORE[1]) return place;
  }
}

export const FLASH_CODE = `function flash(position, distance) {
  const place = position + distance * Math.tan(Math.PI * (random() - 0.5));
  return Math.abs(place) < ${SHORE[1]} ? place : flash(position, distance);
}`;

export const SIMULATION_SEED = 1_000_000;

/** Rows of a position, a distance and one flash, with the lighthouse anywhere in its range. */
export function simulate(count: number): Float64Array {
  const random = seeded(SIMULATION_SEED);
  const rows = new Float64Array(3 * count);
  for (let row = 0; row < count; row++) {
    const [position, distance] = [POSITION, DISTANCE].map(
      ([from, to]) => from + (to - from) * random(),
    );
    rows.set([position, distance, flash(position, distance, random)], 3 * row);
  }
  return rows;
}

export function observe({ position, distance, flashes, seed }: Scene): number[] {
  const random = seeded(seed);
  return Array.from({ length: flashes }, () => flash(position, distance, random));
}

/** A posterior on the grid. */
export interface Belief {
  density: Float64Array;
  marginals: Float64Array[];
  mean: number[];
  deviation: number[];
}

/** The posterior from the true likelihood: a Cauchy density, cut off at the shore's ends. */
export function exactBelief(flashes: number[]): Belief {
  const axes = [centres(POSITION, SIDE), centres(DISTANCE, SIDE)];
  const logs = Float64Array.from({ length: SIDE * SIDE }, (_, cell) => {
    const [x, d] = [axes[0][Math.floor(cell / SIDE)], axes[1][cell % SIDE]];
    const seen = Math.atan((SHORE[1] - x) / d) - Math.atan((SHORE[0] - x) / d);
    let log = 0;
    for (const place of flashes) log += Math.log(d / (seen * (d * d + (place - x) ** 2)));
    return log;
  });
  const peak = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - peak));
  const total = weights.reduce((sum, weight) => sum + weight);
  const shares = [new Float64Array(SIDE), new Float64Array(SIDE)];
  for (const [cell, weight] of weights.entries()) {
    shares[0][Math.floor(cell / SIDE)] += weight / total;
    shares[1][cell % SIDE] += weight / total;
  }
  const expect = (axis: number, f: (x: number) => number): number =>
    shares[axis].reduce((sum, share, index) => sum + share * f(axes[axis][index]), 0);
  const mean = [0, 1].map((axis) => expect(axis, (x) => x));
  const widths = axes.map((axis) => axis[1] - axis[0]);
  return {
    density: weights.map((weight) => weight / (total * widths[0] * widths[1])),
    marginals: shares.map((list, axis) => list.map((share) => share / widths[axis])),
    mean,
    deviation: [0, 1].map((axis) => Math.sqrt(expect(axis, (x) => (x - mean[axis]) ** 2))),
  };
}
