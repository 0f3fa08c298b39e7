import { contours } from "d3-contour";
import { colour } from "../shell/theme";
import { colouring, type Scale } from "./colour";
import type { Grid, Range } from "./grid";
import { type Pen, type Rect, write } from "./surface";
import { spacedTicks, ticks } from "./ticks";

type List = ArrayLike<number>;

/** A line's look. Its colour is one of the theme's. */
export interface Stroke {
  colour: string;
  width?: number;
  dashed?: boolean;
  opacity?: number;
}

/** A rectangle of a canvas with axes, and the marks that can be drawn in it, in the axes' units. */
export class Frame {
  readonly pen: Pen;
  readonly rect: Rect;
  readonly x: Range;
  readonly y: Range;

  constructor(pen: Pen, rect: Rect, x: Range, y: Range) {
    this.pen = pen;
    this.rect = rect;
    this.x = x;
    this.y = y;
  }

  pixelX(x: number): number {
    return this.rect.left + ((x - this.x[0]) / (this.x[1] - this.x[0])) * this.rect.width;
  }

  pixelY(y: number): number {
    return this.rect.top + ((this.y[1] - y) / (this.y[1] - this.y[0])) * this.rect.height;
  }

  /** Runs `paint` with everything outside the frame masked, and then restores the pen. */
  clipped(paint: (pen: Pen) => void): void {
    const { pen, rect } = this;
    pen.save();
    pen.beginPath();
    pen.rect(rect.left, rect.top, rect.width, rect.height);
    pen.clip();
    pen.beginPath();
    paint(pen);
    pen.restore();
  }

  /** Strokes the path that `trace` makes. */
  stroke(style: Stroke, trace: (pen: Pen) => void): void {
    this.clipped((pen) => {
      trace(pen);
      pen.strokeStyle = colour(style.colour);
      pen.lineWidth = style.width ?? 1.5;
      pen.globalAlpha = style.opacity ?? 1;
      pen.setLineDash(style.dashed ? [3, 5] : []);
      pen.stroke();
    });
  }

  image({ x, y, size, values }: Grid, scale: Scale, smooth = true): void {
    const pixels = new ImageData(size, size);
    const colourOf = colouring(scale);
    pixels.data.fill(255);
    for (let cell = 0; cell < size * size; cell++) {
      const row = size - 1 - (cell % size);
      pixels.data.set(colourOf(values[cell]), 4 * (row * size + Math.floor(cell / size)));
    }
    const source = new OffscreenCanvas(size, size);
    source.getContext("2d")?.putImageData(pixels, 0, 0);
    const [left, top] = [this.pixelX(x[0]), this.pixelY(y[1])];
    this.clipped((pen) => {
      pen.imageSmoothingEnabled = smooth;
      pen.imageSmoothingQuality = "high";
      pen.drawImage(source, left, top, this.pixelX(x[1]) - left, this.pixelY(y[0]) - top);
    });
  }

  contours({ x, y, size, values }: Grid, levels: number[], style: Stroke): void {
    // Rings close along the grid's border, which a repeated outer cell puts out of sight.
    const wider = size + 2;
    const inner = (index: number): number => Math.min(size - 1, Math.max(0, index - 1));
    const extended = Array.from(
      { length: wider * wider },
      (_, cell) => values[inner(cell % wider) * size + inner(Math.floor(cell / wider))],
    );
    const place = ([from, to]: Range, at: number): number => from + ((at - 1) / size) * (to - from);
    const shapes = contours().size([wider, wider]).thresholds(levels)(extended);
    this.stroke(style, (pen) => {
      for (const ring of shapes.flatMap((shape) => shape.coordinates.flat())) {
        for (const [index, [across, up]] of ring.entries()) {
          pen[index ? "lineTo" : "moveTo"](
            this.pixelX(place(x, across)),
            this.pixelY(place(y, up)),
          );
        }
      }
    });
  }

  line(xs: List, ys: List, style: Stroke): void {
    this.stroke(style, () => this.#trace(xs, ys));
  }

  /** Fills a polygon with one of the theme's colours. */
  fill(xs: List, ys: List, name: string, opacity: number): void {
    this.clipped((pen) => {
      this.#trace(xs, ys);
      pen.fillStyle = colour(name);
      pen.globalAlpha = opacity;
      pen.fill();
    });
  }

  /** A curve, with the area between it and zero shaded. */
  area(xs: Float64Array, ys: List, name: string): void {
    const base = Math.min(this.y[1], Math.max(this.y[0], 0));
    this.fill([xs[0], ...xs, xs[xs.length - 1]], [base, ...Array.from(ys), base], name, 0.16);
    this.line(xs, ys, { colour: name, width: 2 });
  }

  #trace(xs: List, ys: List): void {
    for (let i = 0; i < xs.length; i++) this.pen.lineTo(this.pixelX(xs[i]), this.pixelY(ys[i]));
  }

  /** Dots in one of the theme's colours, or coloured by their values. */
  dots(xs: List, ys: List, radius: number, paint: string | (Scale & { values: List })): void {
    const colourOf = typeof paint === "string" ? undefined : colouring(paint);
    this.clipped((pen) => {
      for (let i = 0; i < xs.length; i++) {
        pen.fillStyle =
          typeof paint === "string" ? colour(paint) : `rgb(${colourOf?.(paint.values[i])})`;
        pen.beginPath();
        pen.arc(this.pixelX(xs[i]), this.pixelY(ys[i]), radius, 0, 2 * Math.PI);
        pen.fill();
      }
    });
  }

  /** Arrows centred on `points`, `scale` times as long as `vectors`. Both are rows of two. */
  arrows(points: List, vectors: List, scale: number, style: Stroke): void {
    this.stroke(style, (pen) => {
      for (let i = 0; i < points.length; i += 2) {
        const [x, y] = [this.pixelX(points[i]), this.pixelY(points[i + 1])];
        const dx = this.pixelX(points[i] + (scale * vectors[i]) / 2) - x;
        const dy = this.pixelY(points[i + 1] + (scale * vectors[i + 1]) / 2) - y;
        const head = Math.min(0.8, 4.5 / Math.hypot(dx, dy));
        pen.moveTo(x - dx, y - dy);
        pen.lineTo(x + dx, y + dy);
        for (const side of [-0.55, 0.55]) {
          pen.moveTo(x + dx, y + dy);
          pen.lineTo(x + dx - head * (dx + side * dy), y + dy - head * (dy - side * dx));
        }
      }
    });
  }

  outline(): void {
    const { pen, rect } = this;
    pen.strokeStyle = colour("line");
    pen.lineWidth = 1;
    pen.strokeRect(rect.left - 0.5, rect.top - 0.5, rect.width + 1, rect.height + 1);
  }

  bottomAxis(title: string): void {
    const { pen, rect } = this;
    const bottom = rect.top + rect.height;
    for (const { value, label } of spacedTicks(pen, this.x, rect.width)) {
      const half = pen.measureText(label).width / 2;
      // Labels stay within the frame's width, clear of a neighbour's.
      const x = Math.min(
        rect.left + rect.width - half,
        Math.max(rect.left + half, this.pixelX(value)),
      );

      write(pen, label, x, bottom + 13, "center");
      pen.fillRect(this.pixelX(value) - 0.5, bottom, 1, 4);
    }
    write(pen, title, rect.left + rect.width / 2, bottom + 28, "center", rect.width + 4);
  }

  /** An axis on the left or the right, with `room` pixels for its labels and title. */
  sideAxis(title: string, room: number, side: "left" | "right" = "left"): void {
    const { pen, rect } = this;
    const [edge, outwards] = side === "left" ? [rect.left, -1] : [rect.left + rect.width, 1];
    pen.textAlign = side === "left" ? "right" : "left";
    pen.fillStyle = colour("muted");
    for (const { value, label } of ticks(
      this.y,
      Math.min(6, Math.max(3, Math.round(rect.height / 50))),
    )) {
      const y = Math.min(rect.top + rect.height - 4, Math.max(rect.top + 4, this.pixelY(value)));
      pen.fillText(label, edge + 7 * outwards, y, room - (title ? 20 : 8));
      pen.fillRect(edge, this.pixelY(value) - 0.5, 4 * outwards, 1);
    }
    pen.save();
    pen.translate(edge + (room - 6) * outwards, rect.top + rect.height / 2);
    pen.rotate(-Math.PI / 2);
    write(pen, title, 0, 0, "center", rect.height + 4);
    pen.restore();
  }
}
