import { script } from "../../export/code";
import { gridPoints } from "../../plot/grid";
import { Settings } from "../../shell/settings";
import type { Surroundings, View } from "../../shell/view";
import { doublings, group, numberInput, segments, select, slider } from "../../ui/controls";
import { div } from "../../ui/dom";
import { distancePanel } from "./distance";
import { FIELDS, FLOWS, SHAPES, SIDE, SPREADS } from "./examples";
import { flowPanel } from "./flow";

/** Odd, so that the origin is a row of the table. */
const TABLE_SIDE = 41;
const COUNTS = doublings(64, 4096);

export function fieldsView({ stage, query }: Surroundings): View {
  const settings = new Settings(FIELDS, query);
  const distance = distancePanel(settings, stage);
  const flow = flowPanel(settings, stage);

  return {
    title: "Shapes and flows from scattered samples",
    introduction:
      "The samples need no grid, so they can go where the detail is. The fit then has exact gradients everywhere, and an exact flux through any box.",
    settings,
    lead: div("row", distance.element, flow.element),
    controls: [
      group(
        "Distance field",
        select("Shape", settings.bind("shape"), SHAPES),
        slider("Samples of the distance", settings.bind("samples"), { stops: COUNTS }),
        segments("Where they go", settings.bind("spread"), SPREADS),
      ),
      group(
        "Vector field",
        select("Flow", settings.bind("flow"), FLOWS),
        slider("Samples of the flow", settings.bind("vectors"), { stops: COUNTS }),
        numberInput("Seed", settings.bind("seed")),
      ),
    ],
    start() {
      distance.start();
      flow.start();
    },
    models: () => ({ distance: distance.model(), flow: flow.model() }),
    table() {
      const points = gridPoints(SIDE, SIDE, TABLE_SIDE);
      const [shape, velocity] = [distance.model()?.gradient(points), flow.model()?.eval(points)];
      if (!shape || !velocity) return undefined;
      const rows = Array.from(shape.values, (value, row) => {
        const pair = (list: Float64Array): Float64Array => list.subarray(2 * row, 2 * row + 2);
        return [...pair(points), value, ...pair(shape.gradients), ...pair(velocity)];
      });
      return { columns: ["x", "y", "distance", "gradient x", "gradient y", "u", "v"], rows };
    },
    code: () => script(["fit", "fitFunction"], ...distance.code(), "", ...flow.code()),
  };
}
