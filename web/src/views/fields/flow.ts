import { Model, sobolPoints } from "qnet-wasm";
import { literal } from "../../export/code";
import type { Formula } from "../../formula/formula";
import { DraggableBox, type Limits } from "../../plot/box";
import type { Scale } from "../../plot/colour";
import { gridPoints, symmetric } from "../../plot/grid";
import { Plot } from "../../plot/plot";
import type { Stage } from "../../shell/stage";
import { el, figure } from "../../ui/dom";
import { count, fixed, significant } from "../../ui/format";
import { Readout, readouts } from "../../ui/readout";
import {
  ARROWS_ACROSS,
  DOMAIN,
  FIELDS,
  type FieldSettings,
  SIDE,
  trueFlux,
  velocityOf,
} from "./examples";

const SIZE = 64;
/** A scale that stretched to fit would show a vortex's rounding errors as sources. */
const LEAST_SCALE = 1;

/** A fitted vector field, and its flux through a box. */
export function flowPanel(settings: FieldSettings, stage: Stage) {
  let shown: { model: Model; velocity: Formula[]; vectors: number } | undefined;
  const plot = new Plot("The fitted flow over its divergence, under the box");
  const caption = el("span", {}, "Fitting.");
  const flux = new Readout("flux", "Flux out of the box", "large");
  const truth = new Readout("true-flux", "True value");
  const box = new DraggableBox(plot.element, ({ x, y = SIDE }) =>
    settings.set({ box: [...x, ...y] }),
  );

  function limits(): Required<Limits> {
    const { box: given } = settings.values;
    const isSound = given.length === 4 && given.every((limit) => Math.abs(limit) <= 1);
    const [left, right, bottom, top] = isSound ? given : FIELDS.box.initial;
    return { x: [left, right], y: [bottom, top] };
  }

  function corners(): { lower: number[]; upper: number[] } {
    const { x, y } = limits();
    return { lower: [x[0], y[0]], upper: [x[1], y[1]] };
  }

  function showFlux(): void {
    box.show(limits());
    if (!shown) return;
    const [value, exact] = [shown.model.flux(corners())[0], trueFlux(shown.velocity, limits())];
    const fivePlaces = (number: number): string => fixed(number, 5);
    flux.show(value, fivePlaces);
    truth.show(exact, fivePlaces, `qnet is off by ${significant(Math.abs(value - exact), 2)}`);
  }

  const fitJob = stage.job(async (run) => {
    const { flow, vectors, seed } = settings.values;
    const velocity = velocityOf(flow);
    const points = sobolPoints({ lower: DOMAIN.lower, upper: DOMAIN.upper, count: vectors, seed });
    const values = points.map((_, i) =>
      velocity[i % 2].at(points.subarray(i - (i % 2), i - (i % 2) + 2)),
    );
    const show = (model: Model): void => {
      shown = { model, velocity, vectors };
      showFlux();
      drawJob.start();
    };
    const input = { ...DOMAIN, points, values, outputs: 2, outputNames: ["u", "v"], seed };
    show(
      new Model(
        await run.long("Fitting the flow", "fitModel", input, (soFar) => show(new Model(soFar))),
      ),
    );
  });

  const drawJob = stage.job(async (run) => {
    if (!shown) return;
    const { model, vectors } = shown;
    const { divergence, arrows } = await run.quick("drawFlow", { model, size: SIZE });
    const scale: Scale = { map: "signed", range: symmetric([...divergence, LEAST_SCALE]) };
    plot.draw(
      { x: SIDE, y: SIDE, titles: ["x", "y"], legend: { ...scale, title: "divergence" } },
      (frame) => {
        frame.image({ x: SIDE, y: SIDE, size: SIZE, values: divergence }, scale);
        frame.arrows(gridPoints(SIDE, SIDE, ARROWS_ACROSS), arrows, 0.13 / symmetric(arrows)[1], {
          colour: "ink",
          width: 1.1,
          opacity: 0.8,
        });
        box.attach(frame);
      },
    );
    caption.textContent = `${count(model.neurons)} neurons from ${count(vectors)} vectors. Drag the box or its corners.`;
  });

  settings.watch(["flow", "vectors", "seed"], fitJob.start);
  settings.watch(["box"], showFlux);
  return {
    element: figure("Flux in a vector field", caption, plot.element, readouts(flux, truth)),
    start: fitJob.start,
    model: (): Model | undefined => shown?.model,
    code(): string[] {
      const { flow, vectors, seed } = settings.values;
      const [u, v] = velocityOf(flow);
      return [
        `const u = ${u.code};`,
        `const v = ${v.code};`,
        `const flow = await fitFunction((p) => [u(p), v(p)], { ...domain, outputs: 2, count: ${vectors}, seed: ${seed} });`,
        `console.log({ flux: flow.model.flux(${literal(corners())})[0] });`,
      ];
    },
  };
}
