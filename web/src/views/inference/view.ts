import { Model } from "qnet-wasm";
import { firstState, seededCode } from "../../examples/random";
import { literal, script } from "../../export/code";
import { gridPoints } from "../../plot/grid";
import { Plot } from "../../plot/plot";
import { Player } from "../../shell/player";
import { Settings } from "../../shell/settings";
import type { Surroundings, View } from "../../shell/view";
import { group, numberInput, slider } from "../../ui/controls";
import { div, el, figure, key, secondary } from "../../ui/dom";
import { count, fixed } from "../../ui/format";
import { Readout, readouts } from "../../ui/readout";
import { drawPosterior, drawScene, EDGE, SCENE_HEIGHT } from "./draw";
import {
  type Belief,
  DISTANCE,
  DOMAIN,
  FIELDS,
  FLASH_CODE,
  NAMES,
  NEURONS,
  observe,
  POSITION,
  type Scene,
  SHORE,
  SIDE,
  SIMULATION_SEED,
} from "./lighthouse";

function inferenceCode({ position, distance, flashes, simulations, seed }: Scene): string {
  const uniform = ([from, to]: readonly number[]): string => `${from} + ${to - from} * random()`;
  return script(
    ["fitDensity", "Posterior"],
    seededCode(SIMULATION_SEED),
    FLASH_CODE,
    `const points = Array.from({ length: ${simulations} }, () => {`,
    `  const [position, distance] = [${uniform(POSITION)}, ${uniform(DISTANCE)}];`,
    "  return [position, distance, flash(position, distance)];",
    "}).flat();",
    `const joint = await fitDensity({ points, ...${literal({ dims: 3, ...DOMAIN, neurons: NEURONS })} });`,
    "",
    `state = ${firstState(seed)};`,
    `const posterior = new Posterior(joint, { shape: [${SIDE}, ${SIDE}] });`,
    `posterior.update(Array.from({ length: ${flashes} }, () => flash(${position}, ${distance})));`,
    "const { mean } = posterior.moments();",
    "console.log({ position: mean[0], distance: mean[1] });",
  );
}

export function inferenceView({ stage, query }: Surroundings): View {
  const settings = new Settings(FIELDS, query);
  let joint: Model | undefined;
  let beliefs: { ours: Belief; exact: Belief } | undefined;
  let playWhenFitted = !query.has("flashes") && !matchMedia("(prefers-reduced-motion)").matches;

  const aspect = (SCENE_HEIGHT[1] - SCENE_HEIGHT[0]) / (SHORE[1] - SHORE[0]);
  const scenePlot = new Plot("The lighthouse, and where its flashes met the shore", {
    aspect,
    legend: false,
  });
  const posteriorPlot = new Plot("The posterior over position and distance", {
    aspect: 0.9,
    edges: EDGE,
  });
  const title = el("span", {}, "The posterior");
  const estimates = [
    new Readout("position", NAMES[0], "large"),
    new Readout("distance", NAMES[1], "large"),
  ];
  const exacts = [
    new Readout("exact-position", "From the exact likelihood"),
    new Readout("exact-distance", "From the exact likelihood"),
  ];

  const fitJob = stage.job(async (run) => {
    const { simulations } = settings.values;
    joint = new Model(await run.long("Fitting the simulations", "fitJoint", simulations));
    inferJob.start();
    if (playWhenFitted) player.play();
    playWhenFitted = false;
  });

  const inferJob = stage.job(async (run) => {
    // No flash is shown until they start to arrive.
    const scene = playWhenFitted ? { ...settings.values, flashes: 0 } : settings.values;
    const flashes = observe(scene);
    drawScene(scenePlot, scene, flashes);
    if (!joint) return drawPosterior(posteriorPlot, scene);
    beliefs = await run.quick("infer", { joint, flashes });
    drawPosterior(posteriorPlot, scene, beliefs);
    const { ours, exact } = beliefs;
    title.textContent = `The posterior after ${count(flashes.length)} flash${flashes.length === 1 ? "" : "es"}`;
    for (const [list, { mean, deviation }] of [
      [estimates, ours],
      [exacts, exact],
    ] as const) {
      for (const [axis, readout] of list.entries())
        readout.show(mean[axis], (value) => `${fixed(value, 2)} ± ${fixed(deviation[axis], 2)}`);
    }
  });

  let [arrived, last] = [0, 0];
  const player = new Player(stage, {
    label: "Replay the flashes",
    advance(seconds) {
      // The first few tell the most, so they come slowly.
      arrived = Math.min(last, arrived + seconds * (1.5 + arrived / 3));
      settings.set({ flashes: Math.floor(arrived) });
      return arrived < last;
    },
    toggled(playing) {
      if (!playing) return;
      [arrived, last] = [0, Math.max(settings.values.flashes, FIELDS.flashes.initial)];
      settings.set({ flashes: 0 });
    },
  });

  settings.watch(["simulations"], fitJob.start);
  const showAsSet = (): void => {
    playWhenFitted = false;
    inferJob.start();
  };
  settings.watch(["position", "distance", "flashes", "seed"], showAsSet);
  stage.onStop(showAsSet);
  const kilometres = { format: (value: number): string => `${fixed(value, 2)} km` };
  const flashes = slider("Flashes seen", settings.bind("flashes"));
  flashes.addEventListener("input", () => player.pause());
  const lines = key(["qnet", "accent"], ["Exact posterior", "reference", "dashed"]);

  return {
    title: "Where is the lighthouse?",
    introduction:
      "It flashes in random directions, and you see only where each flash meets the shore. qnet fits the joint density of simulated lighthouses and flashes once. Each real flash then updates the belief by a slice and a marginal.",
    settings,
    lead: div(
      "row",
      figure(
        title,
        "Contours enclose 50% and 95%. The dot is the lighthouse.",
        posteriorPlot.element,
        lines,
      ),
      div(
        "column",
        figure(
          "The scene",
          "It lies somewhere in the dashed box. Each tick is a flash.",
          scenePlot.element,
        ),
        secondary(
          figure(
            "Mean and standard deviation",
            "qnet knows only the simulations. Its small errors in the likelihood add up over many flashes.",
            readouts(...estimates),
            readouts(...exacts),
          ),
        ),
      ),
    ),
    controls: [
      group("Observations", flashes, player.element, numberInput("Seed", settings.bind("seed"))),
      group(
        "Lighthouse",
        slider("True position", settings.bind("position"), kilometres),
        slider("True distance", settings.bind("distance"), kilometres),
      ),
      group(
        "Fit",
        slider("Simulations", settings.bind("simulations"), {
          stops: [10_000, 30_000, 100_000, 200_000, 500_000, 1_000_000],
        }),
      ),
    ],
    start() {
      inferJob.start();
      fitJob.start();
    },
    models: () => ({ joint }),
    table() {
      if (!beliefs) return undefined;
      const [{ ours, exact }, points] = [beliefs, gridPoints(POSITION, DISTANCE, SIDE)];
      const rows = Array.from(ours.density, (value, cell) => [
        points[2 * cell],
        points[2 * cell + 1],
        value,
        exact.density[cell],
      ]);
      return { columns: [NAMES[0], NAMES[1], "posterior", "exact posterior"], rows };
    },
    code: () => inferenceCode(settings.values),
  };
}
