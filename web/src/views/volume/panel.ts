import type { Scale } from "../../plot/colour";
import type { Frame } from "../../plot/frame";
import { UNIT } from "../../plot/grid";
import { Plot } from "../../plot/plot";
import { ARROWS, type Child, drag, figure } from "../../ui/dom";
import { count, duration, significant } from "../../ui/format";
import { Readout, readouts } from "../../ui/readout";
import { basis, type Camera, CHECKED_RAYS, VIEW } from "./scene";
import type { Rendering } from "./tasks";

const OPACITY: Scale = { map: "sky", range: UNIT };
const DEGREES_A_PIXEL = 0.5;
const DEGREES_A_KEY = 5;

export interface Orbit {
  get(): Camera;
  set(camera: Camera): void;
}

function turned({ yaw, pitch }: Camera, right: number, up: number): Camera {
  return {
    yaw: ((((Math.round(yaw - right) + 180) % 360) + 360) % 360) - 180,
    pitch: Math.min(90, Math.max(-90, Math.round(pitch - up))),
  };
}

/** Three great circles of the ball, which show how it is turned. */
function drawGlobe(frame: Frame, camera: Camera): void {
  const [right, up] = basis(camera);
  const angles = Array.from({ length: 97 }, (_, step) => (step * Math.PI) / 48);
  for (const [a, b] of [
    [0, 2],
    [0, 1],
    [1, 2],
  ]) {
    const project = (onto: number[]): number[] =>
      angles.map((angle) => 0.99 * (Math.cos(angle) * onto[a] + Math.sin(angle) * onto[b]));
    frame.line(project(right), project(up), { colour: "white", width: 1, opacity: 0.16 });
  }
}

/** One method's picture, which orbits by mouse, touch or keys, with its time and error. */
export class CloudPanel {
  readonly element: HTMLElement;
  readonly #plot: Plot;
  readonly #time: Readout;
  readonly #error: Readout;

  constructor(name: string, title: Child, caption: string, orbit: Orbit) {
    this.#plot = new Plot(caption, { bare: true });
    this.#time = new Readout(`${name}-time`, "Time");
    this.#error = new Readout(`${name}-error`, "RMS error of the depth");
    const { element } = this.#plot;
    this.element = figure(title, caption, element, readouts(this.#time, this.#error));

    element.classList.add("orbit");
    Object.assign(element, {
      tabIndex: 0,
      role: "application",
      ariaLabel: "The cloud. Arrow keys turn it.",
    });
    element.addEventListener("pointerdown", (event) => {
      const start = orbit.get();
      if (event.button === 0)
        drag(event, (dx, dy) =>
          orbit.set(turned(start, DEGREES_A_PIXEL * dx, -DEGREES_A_PIXEL * dy)),
        );
    });
    element.addEventListener("keydown", (event) => {
      const step = ARROWS[event.key];
      if (!step || event.altKey) return;
      event.preventDefault();
      orbit.set(turned(orbit.get(), DEGREES_A_KEY * step[0], DEGREES_A_KEY * step[1]));
    });
  }

  show({ size, rays, depths, milliseconds, error }: Rendering, camera: Camera): void {
    const values = depths.map((depth) => -Math.expm1(-Math.max(0, depth)));
    this.#plot.draw({ x: VIEW, y: VIEW, legend: { ...OPACITY, title: "opacity" } }, (frame) => {
      frame.image({ x: VIEW, y: VIEW, size, values }, OPACITY);
      drawGlobe(frame, camera);
    });
    this.#time.show(milliseconds, duration, `for ${count(rays)} rays`);
    this.#error.show(
      error,
      (value) => significant(value, 2),
      `on ${CHECKED_RAYS} rays, by quadrature`,
    );
  }
}
