import type { Scale } from "../../plot/colour";
import type { Frame } from "../../plot/frame";
import { centres, extent, type Range } from "../../plot/grid";
import { edgeFrames, type Plot, sideArea } from "../../plot/plot";
import { type Belief, DISTANCE, NAMES, POSITION, type Scene, SHORE, SIDE } from "./lighthouse";

export const EDGE = 44;
export const SCENE_HEIGHT: Range = [-0.45, 2.75];

const BEAMS = 14;
const DASHED = { colour: "reference", dashed: true };

/** The densities whose contours enclose 50% and 95% of a belief. */
function credibleLevels({ density }: Belief): number[] {
  const falling = density.slice().sort().reverse();
  const total = falling.reduce((sum, value) => sum + value);
  return [0.5, 0.95].map((share) => {
    let enclosed = 0;
    return falling.find((value) => {
      enclosed += value;
      return enclosed >= share * total;
    }) as number;
  });
}

function drawLamp(frame: Frame, { position, distance }: Scene): void {
  frame.dots([position], [distance], 6, "black");
  frame.dots([position], [distance], 4.5, "lamp");
}

export function drawPosterior(
  plot: Plot,
  scene: Scene,
  beliefs?: Record<"ours" | "exact", Belief>,
): void {
  const axes = { x: POSITION, y: DISTANCE, titles: [NAMES[0], NAMES[1]] } as const;
  if (!beliefs) {
    plot.draw(axes, (frame) => drawLamp(frame, scene));
    return;
  }
  const { ours, exact } = beliefs;
  const scale: Scale = { map: "density", range: [0, Math.max(0.4, extent(ours.density)[1])] };

  plot.draw({ ...axes, legend: { ...scale, title: "probability per km²" } }, (frame) => {
    const grid = { ...axes, size: SIDE, values: ours.density };
    frame.image(grid, scale);
    // With no flashes the belief is flat, and its contours would only trace the fit's ripples.
    if (scene.flashes > 0) {
      frame.contours(grid, credibleLevels(ours), { colour: "accent", width: 2 });
      frame.contours({ ...grid, values: exact.density }, credibleLevels(exact), DASHED);
    }
    drawLamp(frame, scene);

    const peak = (axis: number): number =>
      extent(ours.marginals[axis], exact.marginals[axis], [0])[1];
    const [above, beside] = edgeFrames(frame, EDGE, [peak(0), peak(1)]);
    const [xs, ys] = [centres(POSITION, SIDE), centres(DISTANCE, SIDE)];
    above.area(xs, ours.marginals[0], "accent");
    above.line(xs, exact.marginals[0], DASHED);
    sideArea(beside, ys, ours.marginals[1], "accent");
    beside.line(exact.marginals[1], ys, DASHED);
  });
}

/** The sea from above, with the last few beams, and every flash so far along the shore. */
export function drawScene(plot: Plot, scene: Scene, flashes: number[]): void {
  plot.draw(
    { x: SHORE, y: SCENE_HEIGHT, titles: ["Along the shore (km)", "Out to sea (km)"] },
    (frame) => {
      const band = ([left, right]: Range, [low, high]: Range, colour: string): void =>
        frame.fill([left, right, right, left], [low, low, high, high], colour, 1);
      band(SHORE, [0, SCENE_HEIGHT[1]], "sea");
      band(SHORE, [SCENE_HEIGHT[0], 0], "sand");
      const [[left, right], [near, far]] = [POSITION, DISTANCE];
      frame.line([left, right, right, left, left], [near, near, far, far, near], {
        colour: "white",
        width: 1,
        opacity: 0.4,
        dashed: true,
      });
      for (const [age, place] of flashes.slice(-BEAMS).reverse().entries()) {
        frame.line([scene.position, place], [scene.distance, 0], {
          colour: "lamp",
          width: age ? 1.2 : 2,
          opacity: 1 - age / BEAMS,
        });
      }
      for (const place of flashes)
        frame.line([place, place], [-0.05, -0.36], { colour: "ink", width: 1, opacity: 0.55 });
      drawLamp(frame, scene);
    },
  );
}
