import type { Scale } from "./colour";
import { Frame } from "./frame";
import type { Range } from "./grid";
import { drawLegend, LEGEND_HEIGHT, Surface } from "./surface";
import { ticks } from "./ticks";

export interface Axes {
  x: Range;
  y: Range;
  /** The titles of x and y. With none, no axes are drawn. */
  titles?: readonly [string, string];
  legend?: Scale & { title: string };
}

export interface Shape {
  /** The frame's height over its width; by default 1. */
  aspect?: number;
  /** Whether it goes without axes. */
  bare?: boolean;
  /** The pixels kept free above and to the right, for marginals. */
  edges?: number;
  /** Whether room is kept for a colour bar; by default it is. */
  legend?: boolean;
}

const LEFT = 44;
const BOTTOM = 36;
const GAP = 4;

/** A canvas with one frame, its axes, and a colour bar below. */
export class Plot {
  readonly element: HTMLElement;
  readonly #surface: Surface;
  readonly #margins: { left: number; bottom: number; edge: number };

  constructor(
    description: string,
    { aspect = 1, bare = false, edges = 0, legend = true }: Shape = {},
  ) {
    const [left, axis, edge] = bare ? [0, GAP, 0] : [LEFT, BOTTOM, GAP + edges];
    const bottom = axis + (legend ? LEGEND_HEIGHT : 0);
    this.#margins = { left, bottom, edge };
    const heightFor = (width: number): number => edge + aspect * (width - left - edge) + bottom;
    this.#surface = new Surface(description, heightFor);
    this.element = this.#surface.element;
  }

  draw(axes: Axes, paint: (frame: Frame) => void): void {
    this.#surface.draw((pen, width, height) => {
      const { bottom, edge } = this.#margins;
      const labels = ticks(axes.y, 6).map(({ label }) => pen.measureText(label).width);
      const left = axes.titles
        ? Math.max(this.#margins.left, Math.ceil(Math.max(...labels)) + 22)
        : 0;
      const rect = { left, top: edge, width: width - left - edge, height: height - edge - bottom };
      const frame = new Frame(pen, rect, axes.x, axes.y);
      if (axes.titles) {
        frame.outline();
        frame.bottomAxis(axes.titles[0]);
        frame.sideAxis(axes.titles[1], left);
      }
      const below = { left: left / 2, top: height - LEGEND_HEIGHT, width: width - left / 2 - 10 };
      if (axes.legend) drawLegend(pen, below, axes.legend, axes.legend.title);
      paint(frame);
    });
  }
}

/** The strips above and to the right of a frame, whose marginals reach from 0 to `peaks`. */
export function edgeFrames(
  frame: Frame,
  size: number,
  peaks: readonly [number, number],
): [Frame, Frame] {
  const { pen, rect, x, y } = frame;
  const above = { ...rect, top: rect.top - size - GAP, height: size };
  const beside = { ...rect, left: rect.left + rect.width + GAP, width: size };
  return [
    new Frame(pen, above, x, [0, 1.05 * peaks[0]]),
    new Frame(pen, beside, [0, 1.05 * peaks[1]], y),
  ];
}

/** As `Frame.area`, for a strip that stands on its side. */
export function sideArea(
  frame: Frame,
  ys: Float64Array,
  values: ArrayLike<number>,
  colour: string,
): void {
  frame.fill([0, ...Array.from(values), 0], [ys[0], ...ys, ys[ys.length - 1]], colour, 0.16);
  frame.line(values, ys, { colour, width: 2 });
}
