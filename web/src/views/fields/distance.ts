import { Model } from "qnet-wasm";
import { seededCode } from "../../examples/random";
import { literal } from "../../export/code";
import type { Scale } from "../../plot/colour";
import { column, evaluate, gridPoints } from "../../plot/grid";
import { Plot } from "../../plot/plot";
import type { Stage } from "../../shell/stage";
import { el, figure, key } from "../../ui/dom";
import { count, significant } from "../../ui/format";
import { Readout, readouts } from "../../ui/readout";
import {
  ARROWS_ACROSS,
  DOMAIN,
  distanceOf,
  edgePoints,
  type FieldSettings,
  KEEP,
  SIDE,
  scatter,
} from "./examples";

const SIZE = 128;
const SCALE: Scale = { map: "signed", range: [-1, 1] };

/** A signed distance field, fitted to scattered samples. */
export function distancePanel(settings: FieldSettings, stage: Stage) {
  let shown:
    | { model: Model; points: Float64Array; edge: Float64Array; truth: Float64Array }
    | undefined;
  const plot = new Plot("The fitted distance, with its zero set, its gradients and the samples");
  const caption = el("span", {}, "Fitting.");
  const edgeError = new Readout("edge-error", "Zero set from the true edge");
  const slope = new Readout("slope", "Gradient’s length there");

  const fitJob = stage.job(async (run) => {
    const { shape, spread, samples, seed } = settings.values;
    const distance = distanceOf(shape);
    const points = scatter(distance, spread === "adaptive", samples, seed);
    const [edge, truth] = [
      edgePoints(distance),
      evaluate(distance.at, gridPoints(SIDE, SIDE, SIZE), 2),
    ];
    const show = (model: Model): void => {
      shown = { model, points, edge, truth };
      drawJob.start();
    };
    const input = {
      ...DOMAIN,
      points,
      values: evaluate(distance.at, points, 2),
      outputNames: ["distance"],
    };
    show(
      new Model(
        await run.long("Fitting the distance", "fitModel", input, (soFar) =>
          show(new Model(soFar)),
        ),
      ),
    );
  });

  const drawJob = stage.job(async (run) => {
    if (!shown) return;
    const { model, points, edge, truth } = shown;
    const picture = await run.quick("drawDistance", { model, size: SIZE, edge });
    plot.draw(
      { x: SIDE, y: SIDE, titles: ["x", "y"], legend: { ...SCALE, title: "distance" } },
      (frame) => {
        const grid = { x: SIDE, y: SIDE, size: SIZE, values: picture.values };
        frame.image(grid, SCALE);
        frame.dots(column(points, 2, 0), column(points, 2, 1), 1.2, "muted");
        frame.arrows(gridPoints(SIDE, SIDE, ARROWS_ACROSS), picture.arrows.gradients, 0.075, {
          colour: "ink",
          width: 1,
          opacity: 0.75,
        });
        frame.contours(grid, [0], { colour: "accent", width: 3 });
        frame.contours({ ...grid, values: truth }, [0], { colour: "reference", dashed: true });
      },
    );
    caption.textContent = `${count(model.neurons)} neurons from the ${count(points.length / 2)} dots. Arrows are its analytic gradient.`;
    edgeError.show(picture.edgeError, (value) => significant(value, 2), "RMS distance");
    slope.show(picture.slope, significant, "on average; 1 is exact");
  });

  settings.watch(["shape", "spread", "samples", "seed"], fitJob.start);
  const lines = key(["Zero set", "accent"], ["True edge", "reference", "dashed"]);
  return {
    element: figure(
      "A signed distance field",
      caption,
      plot.element,
      lines,
      readouts(edgeError, slope),
    ),
    start: fitJob.start,
    model: (): Model | undefined => shown?.model,
    code(): string[] {
      const { shape, spread, samples, seed } = settings.values;
      const adaptive = spread === "adaptive";
      return [
        `const distance = ${distanceOf(shape).code};`,
        ...(adaptive ? [`const keep = ${KEEP.code};`] : []),
        seededCode(seed),
        "const rows = [];",
        `while (rows.length < ${samples}) {`,
        "  const point = [2 * random() - 1, 2 * random() - 1];",
        `  ${adaptive ? "if (random() < keep([distance(point)])) " : ""}rows.push(point);`,
        "}",
        `const domain = ${literal({ lower: DOMAIN.lower, upper: DOMAIN.upper })};`,
        "const shape = await fit({ points: rows.flat(), values: rows.map(distance), dims: 2, ...domain });",
        "const { values, gradients } = shape.model.gradient([0, 0]);",
        "console.log({ distance: values[0], gradients });",
      ];
    },
  };
}
