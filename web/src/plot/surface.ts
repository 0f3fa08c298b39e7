import { colour, onThemeChange } from "../shell/theme";
import { div, el } from "../ui/dom";
import { toStep } from "../ui/format";
import { colouring, type Scale } from "./colour";
import { spacedTicks } from "./ticks";

export type Pen = CanvasRenderingContext2D;

export interface Rect {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const FONT = '11px "Inter Variable", system-ui, sans-serif';
/** The height of what `drawLegend` draws. */
export const LEGEND_HEIGHT = 34;

/** A canvas that fills its container's width, and repaints when that or the theme changes. */
export class Surface {
  readonly element: HTMLElement;
  readonly #canvas: HTMLCanvasElement;
  readonly #heightFor: (width: number) => number;
  #paint: (pen: Pen, width: number, height: number) => void = () => {};
  #requested = false;

  constructor(description: string, heightFor: (width: number) => number) {
    this.#canvas = el("canvas", { role: "img", "aria-label": description });
    this.#heightFor = heightFor;
    this.element = div("surface", this.#canvas);
    new ResizeObserver(() => this.#request()).observe(this.element);
    onThemeChange(() => this.#request());
  }

  /** Sets what the canvas shows, from the next frame on. Coordinates are CSS pixels. */
  draw(paint: (pen: Pen, width: number, height: number) => void): void {
    this.#paint = paint;
    this.#request();
  }

  #request(): void {
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame(() => {
      this.#requested = false;
      const width = this.element.clientWidth;
      if (width === 0) return;
      const height = Math.round(this.#heightFor(width));
      this.#canvas.style.height = `${height}px`;
      this.#canvas.width = Math.round(width * devicePixelRatio);
      this.#canvas.height = Math.round(height * devicePixelRatio);
      const pen = this.#canvas.getContext("2d") as Pen;
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.font = FONT;
      pen.lineJoin = "round";
      pen.textBaseline = "middle";
      this.#paint(pen, width, height);
    });
  }
}

/** Writes text, cut short if it is wider than `room`. A short unit in brackets is kept. */
export function write(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign,
  room = Infinity,
): void {
  const unit = / \([^()]{1,6}\)$/.exec(text)?.[0] ?? "";
  let shown = text;
  for (
    let kept = Math.min(120, text.length - unit.length - 1);
    kept > 0 && pen.measureText(shown).width > room;
    kept--
  ) {
    shown = `${text.slice(0, kept)}…${unit}`;
  }
  pen.textAlign = align;
  pen.fillStyle = colour("muted");
  pen.fillText(shown, x, y);
}

/** A colour bar with its title to the left. */
export function drawLegend(
  pen: Pen,
  area: Omit<Rect, "height">,
  scale: Scale,
  title: string,
): void {
  const titleWidth = Math.min(pen.measureText(title).width, area.width / 2);
  const width = Math.round(Math.min(240, area.width - titleWidth - 20));
  const start = area.left + (area.width - titleWidth - 10 - width) / 2;
  const [left, top] = [Math.round(start + titleWidth + 10), area.top + 6];
  write(pen, title, start, top + 4, "left", titleWidth + 1);

  const [from, to] = scale.range;
  const colourOf = colouring(scale);
  const gradient = pen.createLinearGradient(left, 0, left + width, 0);
  for (let share = 0; share <= 1; share += 1 / 32) {
    gradient.addColorStop(share, `rgb(${colourOf(from + share * (to - from))})`);
  }
  pen.fillStyle = gradient;
  pen.fillRect(left, top, width, 8);
  const marks = spacedTicks(pen, scale.range, width);
  if (marks.length < 2) {
    const step = (to - from) / 100;
    write(pen, toStep(from, step), left, top + 20, "left");
    write(pen, toStep(to, step), left + width, top + 20, "right");
    return;
  }
  for (const { value, label } of marks) {
    const x = left + ((value - from) / (to - from)) * width;
    const half = pen.measureText(label).width / 2;
    write(pen, label, Math.min(x, area.left + area.width + 8 - half), top + 20, "center");
    pen.fillRect(x - 0.5, top + 8, 1, 3);
  }
}
