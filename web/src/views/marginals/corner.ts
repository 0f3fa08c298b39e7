import type { Scale } from "../../plot/colour";
import { Frame } from "../../plot/frame";
import { centres, extent, type Range, symmetric, UNIT } from "../../plot/grid";
import { drawLegend, LEGEND_HEIGHT, type Pen, Surface, write } from "../../plot/surface";
import type { Plan } from "./axes";
import type { Panel } from "./tasks";

const LEFT = 50;
const RIGHT = 46;
const BOTTOM = 38;
const GAP = 8;
const LEVELS = [0.25, 0.5, 0.75];

/** The largest size that a panel's reference reaches, or its values if there is none. */
export function peakOf({ values, reference = values }: Panel): number {
  return symmetric(reference)[1];
}

function paintPanel(frame: Frame, panel: Panel, scale: Scale): void {
  const { size, values, reference } = panel;
  const dashed = { colour: "reference", dashed: true };
  if (panel.axes.length === 1) {
    frame.area(centres(frame.x, size), values, "accent");
    if (reference) frame.line(centres(frame.x, size), reference, dashed);
    return;
  }
  const peak = peakOf(panel);
  const grid = { x: frame.x, y: frame.y, size, values: values.map((value) => value / peak) };
  frame.image(grid, scale);
  frame.contours(grid, LEVELS, { colour: "accent", width: 2 });
  if (reference)
    frame.contours({ ...grid, values: reference.map((value) => value / peak) }, LEVELS, {
      ...dashed,
      width: 1.3,
    });
}

/** Every 1D marginal along the diagonal, and every 2D one below it. */
export class CornerPlot {
  readonly #surface = new Surface(
    "A corner plot of the marginals",
    (width) =>
      Math.min(width - LEFT - RIGHT, Math.max(420, 0.72 * innerHeight)) + BOTTOM + LEGEND_HEIGHT,
  );
  readonly element = this.#surface.element;

  show(plan: Plan, panels: Panel[], names: readonly string[]): void {
    this.#surface.draw((pen, width, height) => {
      if (panels.length > 0) this.#paint(pen, width, height, plan, panels, names);
      else
        write(
          pen,
          "No axis is kept, so all that is left is one number.",
          width / 2,
          height / 2,
          "center",
        );
    });
  }

  #paint(
    pen: Pen,
    width: number,
    height: number,
    plan: Plan,
    panels: Panel[],
    names: readonly string[],
  ): void {
    const { kept } = plan;
    const step = {
      x: (width - LEFT - RIGHT + GAP) / kept.length,
      y: (height - BOTTOM - LEGEND_HEIGHT - 2 + GAP) / kept.length,
    };
    const range = (axis: number): Range => [plan.lower[axis], plan.upper[axis]];
    // A density dips a little below zero between its peaks; any other function may dip far.
    const signed = panels.some(
      (panel) => !panel.reference && extent(panel.values)[0] < -0.25 * peakOf(panel),
    );
    const scale: Scale = signed
      ? { map: "signed", range: [-1, 1] }
      : { map: "density", range: UNIT };
    for (const panel of panels) {
      const [across, up] = panel.axes;
      const [column, row] = [kept.indexOf(across), kept.indexOf(up ?? across)];
      const rect = {
        left: LEFT + column * step.x,
        top: 2 + row * step.y,
        width: step.x - GAP,
        height: step.y - GAP,
      };
      const [least, most] = extent(panel.values, panel.reference ?? [], [0]);
      const frame = new Frame(
        pen,
        rect,
        range(across),
        up === undefined ? [1.08 * least, 1.08 * most] : range(up),
      );
      paintPanel(frame, panel, scale);
      frame.outline();
      if (row === kept.length - 1) frame.bottomAxis(names[across]);
      if (up === undefined) frame.sideAxis("", RIGHT, "right");
      else if (column === 0) frame.sideAxis(names[up], LEFT);
    }
    const below = { left: 0, top: height - LEGEND_HEIGHT, width: width - 10 };
    if (kept.length > 1) drawLegend(pen, below, scale, "share of the panel’s peak");
  }
}
