// Park and Miller's generator: good enough for examples, and short enough for copied code.

export type Random = () => number;

const MODULUS = 2147483647;

/** Scrambles a seed, since neighbouring states give related numbers. */
export function firstState(seed: number): number {
  let bits = seed + 1;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  return ((bits >>> 0) % (MODULUS - 1)) + 1;
}

/** Uniform numbers strictly between 0 and 1. */
export function seeded(seed: number): Random {
  let state = firstState(seed);
  return () => {
    state = (state * 48271) % MODULUS;
    return state / MODULUS;
  };
}

/** Code that defines the same generator as `random`. */
export function seededCode(seed: number): string {
  return `let state = ${firstState(seed)};\nconst random = () => (state = (state * 48271) % ${MODULUS}) / ${MODULUS};`;
}

/** A number in a range, with three decimals. */
export function between(random: Random, from: number, to: number): number {
  return Number((from + random() * (to - from)).toFixed(3));
}
