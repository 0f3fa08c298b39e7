import { literal, script } from "../../export/code";
import { centres } from "../../plot/grid";
import { timePlayer } from "../../shell/player";
import { Settings } from "../../shell/settings";
import type { Surroundings, View } from "../../shell/view";
import { group, numberInput, slider, TWO_PLACES } from "../../ui/controls";
import { div, el } from "../../ui/dom";
import { Resolution } from "../../work/resolution";
import { CloudPanel, type Orbit } from "./panel";
import { basis, cloud, ENVELOPE, FIELDS, noiseOptions, VIEW, type VolumeValues } from "./scene";
import type { Rendering } from "./tasks";

function volumeCode(values: VolumeValues): string {
  const forward = basis(values)[2];
  return script(
    ["Model", "noise"],
    `const puffs = noise(${literal(noiseOptions(values))});`,
    `const envelope = new Model(${literal(ENVELOPE)});`,
    `const cloud = Model.sum([puffs, envelope]).slice({ axes: [3], at: [${values.time}] });`,
    "// The ray through the middle of the picture. For many, add rows of three.",
    `const rays = ${literal({ from: forward.map((x) => -x), to: forward })};`,
    "console.log({ depth: cloud.integrateRays(rays)[0], transmittance: cloud.transmittance(rays)[0] });",
  );
}

export function volumeView({ stage, query }: Surroundings): View {
  const settings = new Settings(FIELDS, query);
  const resolution = new Resolution();
  let last: { exact: Rendering; stepped: Rendering } | undefined;

  const orbit: Orbit = { get: () => settings.values, set: (camera) => settings.set(camera) };
  const marchedTitle = el("span", {}, "Ray marching");
  const closed = new CloudPanel(
    "closed",
    "Closed form",
    "One integral for each ray. Drag to orbit.",
    orbit,
  );
  const marched = new CloudPanel(
    "marched",
    marchedTitle,
    "The same cloud, sampled at even steps along each ray.",
    orbit,
  );

  const job = stage.job(async (run) => {
    const { time, yaw, pitch, steps, detail } = settings.values;
    const camera = { yaw, pitch };
    const shot = { options: noiseOptions(settings.values), time, camera };
    marchedTitle.textContent = `Ray marching, ${steps} step${steps === 1 ? "" : "s"}`;
    last = undefined;
    await resolution.within(detail, async (size) => {
      const exact = await run.quick("renderCloud", { ...shot, size });
      // With more steps, marching keeps up with a drag only on fewer rays.
      const fewer = Math.ceil(size / Math.sqrt(Math.max(1, steps / 3)));
      const marching = { steps, backend: exact.backend };
      marched.show(await run.quick("renderCloud", { ...shot, size: fewer, marching }), camera);
      closed.show(exact, camera);
    });
    if (player.playing) return;

    const fine = { ...shot, size: detail, check: true };
    const exact = await run.long("Integrating", "renderCloud", fine);
    closed.show(exact, camera);
    const stepped = await run.long("Marching", "renderCloud", {
      ...fine,
      marching: { steps, backend: exact.backend },
    });
    marched.show(stepped, camera);
    last = { exact, stepped };
  });

  const player = timePlayer(stage, settings.bind("time"), job.start);
  settings.watch([], job.start);

  return {
    title: "A cloud with no ray marching",
    introduction:
      "The density is noise in space and time, plus a bump for an outline. Its integral along a ray is the optical depth; where that is not positive, the sky shows through.",
    settings,
    lead: div("row", closed.element, marched.element),
    controls: [
      group(
        "Rendering",
        slider("Marching steps", settings.bind("steps")),
        slider("Pixels across", settings.bind("detail"), {
          stops: [16, 64, 96, 128, 160, 256, 384, 512],
        }),
      ),
      group(
        "Cloud",
        slider("Time", settings.bind("time"), TWO_PLACES),
        player.element,
        slider("Feature size", settings.bind("size"), TWO_PLACES),
        slider("Octaves", settings.bind("octaves")),
        slider("Neurons of noise", settings.bind("neurons"), {
          stops: [100, 300, 1000, 2000, 5000, 10_000],
        }),
        numberInput("Seed", settings.bind("seed")),
      ),
    ],
    start: job.start,
    models: () => ({ cloud: cloud(noiseOptions(settings.values)) }),
    table() {
      if (!last) return undefined;
      const { exact, stepped } = last;
      const { size } = exact;
      const places = centres(VIEW, size);
      const rows = Array.from(exact.depths, (depth, cell) => [
        places[Math.floor(cell / size)],
        places[cell % size],
        depth,
        stepped.depths[cell],
      ]);
      return { columns: ["right", "up", "depth", "marched depth"], rows };
    },
    code: () => volumeCode(settings.values),
  };
}
