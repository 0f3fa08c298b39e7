import { toStep } from "../ui/format";
import type { Range } from "./grid";

export interface Tick {
  value: number;
  label: string;
}

/** Round numbers in a range: at most one more than `count`. */
export function ticks([from, to]: Range, count: number): Tick[] {
  const rough = (to - from) / Math.max(1, count);
  if (!(rough > 0 && Number.isFinite(rough))) return [];
  const power = Math.floor(Math.log10(rough));
  const steps = [1, 2, 5, 10].map((factor) => Number(`${factor}e${power}`));
  const step = steps.find((size) => size >= rough * (1 - 1e-9)) as number;
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.min(count + 2, Math.floor(to / step + 1e-9) - first + 1);
  return Array.from({ length }, (_, index) => {
    const value = (first + index) * step;
    return { value, label: toStep(Number(value.toPrecision(15)), step) };
  });
}

/** Every nth tick, counting from 0 if that is one, so that labels have room along `pixels`. */
export function spacedTicks(pen: CanvasRenderingContext2D, range: Range, pixels: number): Tick[] {
  const all = ticks(range, Math.min(6, Math.max(4, Math.round(pixels / 45))));
  if (all.length < 2) return all;
  const gap = (pixels * (all[1].value - all[0].value)) / (range[1] - range[0]);
  const widest = Math.max(...all.map(({ label }) => pen.measureText(label).width));
  const stride = Math.ceil((1.25 * widest + 6) / gap);
  const zero = Math.max(
    0,
    all.findIndex(({ value }) => value === 0),
  );
  return all.filter((_, index) => (index - zero) % stride === 0);
}
