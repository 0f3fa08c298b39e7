// The cloud, and the rays of a camera that orbits it.

import { Model, type NoiseOptions, noise, type Weights } from "qnet-wasm";
import { centres, type Range } from "../../plot/grid";
import { number, type Values } from "../../shell/settings";

export const FIELDS = {
  yaw: number(10, -180, 180),
  pitch: number(15, -90, 90),
  time: number(0.5, 0, 1, 0.001),
  seed: number(1, 0, 999_999),
  size: number(0.22, 0.1, 0.8, 0.01),
  octaves: number(2, 1, 5),
  neurons: number(2000, 100, 10_000),
  steps: number(8, 1, 64),
  /** The side of the finished picture. */
  detail: number(128, 16, 512),
};

export type VolumeValues = Values<typeof FIELDS>;
export type Camera = Pick<VolumeValues, "yaw" | "pitch">;

export const VIEW: Range = [-1, 1];
/** The rays on which each method is checked against quadrature. */
export const CHECKED_RAYS = 24;
const DOMAIN = { lower: [-1, -1, -1, 0], upper: [1, 1, 1, 1] };

/** Six neurons that peak in the middle, and fall below zero to give the noise an outline. */
export const ENVELOPE: Weights = {
  ...DOMAIN,
  w1: [2, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 2, 0],
  b1: [2, -2, 2, -2, 2, -2],
  w2: [7, -7, 12, -12, 7, -7],
  b2: [-18],
};

export function noiseOptions({ seed, size, octaves, neurons }: VolumeValues): NoiseOptions {
  return {
    dims: 4,
    ...DOMAIN,
    seed,
    featureSize: [size, size, size, 0.15],
    octaves,
    persistence: 0.65,
    neurons,
  };
}

/** A density of x, y, z and time. */
export function cloud(options: NoiseOptions): Model {
  return Model.sum([noise(options), new Model(ENVELOPE)]);
}

/** The camera's directions to the right, upwards, and into the picture. */
export function basis({ yaw, pitch }: Camera): number[][] {
  const [turn, tilt] = [yaw, pitch].map((degrees) => (degrees * Math.PI) / 180);
  const [s, c, up, level] = [Math.sin(turn), Math.cos(turn), Math.sin(tilt), Math.cos(tilt)];
  return [
    [c, 0, -s],
    [-s * up, level, -c * up],
    [-s * level, -up, -c * level],
  ];
}

export interface Rays {
  from: Float64Array;
  to: Float64Array;
  /** The cell of the picture that each ray belongs to, and its length. */
  cells: number[];
  lengths: number[];
}

/** Parallel rays, each across the unit ball. A cell beside the ball has none. */
export function raysOf(camera: Camera, size: number): Rays {
  const [right, up, forward] = basis(camera);
  const places = centres(VIEW, size);
  const [from, to, cells, lengths]: number[][] = [[], [], [], []];
  for (const [column, u] of places.entries()) {
    for (const [row, v] of places.entries()) {
      const half = Math.sqrt(1 - u * u - v * v);
      if (!(half > 0)) continue;
      for (let axis = 0; axis < 3; axis++) {
        const middle = u * right[axis] + v * up[axis];
        from.push(middle - half * forward[axis]);
        to.push(middle + half * forward[axis]);
      }
      cells.push(column * size + row);
      lengths.push(2 * half);
    }
  }
  return { from: Float64Array.from(from), to: Float64Array.from(to), cells, lengths };
}
