import { fitDensity, Model, Posterior, type Weights } from "qnet-wasm";
import { showing } from "../../work/fitting";
import { rememberLast } from "../../work/last";
import type { Context } from "../../work/protocol";
import { type Belief, DOMAIN, exactBelief, NAMES, NEURONS, SIDE, simulate } from "./lighthouse";

export function fitJoint(simulations: number, context: Context<Weights>): Promise<Weights> {
  const options = { ...DOMAIN, neurons: NEURONS, axisNames: NAMES, outputNames: ["density"] };
  // `fitDensity` does not say where it ran, and the page must.
  return fitDensity({
    points: simulate(simulations),
    dims: 3,
    ...options,
    ...showing(context),
    backend: "cpu",
  });
}

const exactBeliefOf = rememberLast(exactBelief);

/** The last posterior, which need only take in the flashes that are new. */
let kept: { joint: string; flashes: number[]; posterior: Posterior } | undefined;

export function infer(input: { joint: Weights; flashes: number[] }): {
  ours: Belief;
  exact: Belief;
} {
  const joint = String(input.joint.w2);
  const { flashes } = input;
  if (kept?.joint !== joint || kept.flashes.some((place, index) => place !== flashes[index])) {
    const posterior = new Posterior(new Model(input.joint), { shape: [SIDE, SIDE] });
    kept?.posterior.free();
    kept = { joint, flashes: [], posterior };
  }
  const { posterior } = kept;
  posterior.update(flashes.slice(kept.flashes.length));
  kept.flashes = flashes;
  const { mean, covariance } = posterior.moments();
  const ours = {
    density: posterior.marginal(),
    marginals: [0, 1].map((axis) => posterior.marginal({ keep: [axis] })),
    mean: [...mean],
    deviation: [Math.sqrt(covariance[0]), Math.sqrt(covariance[3])],
  };
  return { ours, exact: exactBeliefOf(flashes) };
}
