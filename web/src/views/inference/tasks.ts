import { fitDensity, Model, Posterior, type Weights } from "qnet-wasm";
import type { Context } from "../../work/protocol";
import { type Belief, DOMAIN, exactBelief, NAMES, NEURONS, SIDE, simulate } from "./lighthouse";

export function fitJoint(simulations: number, context: Context): Promise<Weights> {
  return fitDensity({
    points: simulate(simulations),
    dims: 3,
    ...DOMAIN,
    neurons: NEURONS,
    axisNames: NAMES,
    outputNames: ["density"],
    ...context.options,
    onProgress({ fraction, backend }) {
      context.ran({ backend });
      context.progress(fraction);
    },
  });
}

function beliefOf(posterior: Posterior): Belief {
  const { mean, covariance } = posterior.moments();
  return {
    density: posterior.marginal(),
    marginals: [0, 1].map((axis) => posterior.marginal({ keep: [axis] })),
    mean: [...mean],
    deviation: [Math.sqrt(covariance[0]), Math.sqrt(covariance[3])],
  };
}

/** A posterior is slow to start, so the belief after each flash is kept for going back to. */
let kept: { joint: string; posterior: Posterior; flashes: number[]; beliefs: Belief[] } | undefined;

export function infer(input: { joint: Weights; flashes: number[] }): {
  ours: Belief;
  exact: Belief;
} {
  const joint = String(input.joint.w2);
  const { flashes } = input;
  const differs = (place: number, index: number): boolean => place !== (flashes[index] ?? place);
  if (kept?.joint !== joint || kept.flashes.some(differs)) {
    const posterior = new Posterior(new Model(input.joint), { shape: [SIDE, SIDE] });
    kept?.posterior.free();
    kept = { joint, posterior, flashes: [], beliefs: [beliefOf(posterior)] };
  }
  for (const place of flashes.slice(kept.flashes.length)) {
    kept.posterior.update([place]);
    kept.flashes.push(place);
    kept.beliefs.push(beliefOf(kept.posterior));
  }
  return { ours: kept.beliefs[flashes.length], exact: exactBelief(flashes) };
}
