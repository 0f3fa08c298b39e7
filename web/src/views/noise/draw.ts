import { Delaunay } from "d3-delaunay";
import type { Scale } from "../../plot/colour";
import type { Frame } from "../../plot/frame";
import { centres, column, extent, UNIT } from "../../plot/grid";
import { type Axes, edgeFrames, sideArea } from "../../plot/plot";
import { write } from "../../plot/surface";
import { colour } from "../../shell/theme";
import { significant } from "../../ui/format";
import { DEVIATION, MEAN } from "./recipe";
import type { NoiseSamples } from "./tasks";

export const EDGE = 40;
export const SCALE: Scale = {
  map: "noise",
  range: [MEAN - 2.6 * DEVIATION, MEAN + 2.6 * DEVIATION],
};
export const SQUARE: Axes = { x: UNIT, y: UNIT };

const BINS = 20;
const PETALS = 36;

/** The marginals along a frame's edges, and over them any histograms on the same scale. */
export function drawMarginals(
  frame: Frame,
  marginals: Float64Array[],
  histograms: Float64Array[] = [],
): void {
  const peak = extent(...marginals, ...histograms)[1];
  const [above, beside] = edgeFrames(frame, EDGE, [peak, peak]);
  const places = centres(UNIT, marginals[0].length);
  above.area(places, marginals[0], "accent");
  sideArea(beside, places, marginals[1], "accent");
  write(frame.pen, significant(peak, 2), above.rect.left - 7, above.pixelY(peak) + 4, "right");
  if (histograms.length === 0) return;
  const edges = Array.from({ length: 2 * BINS }, (_, end) => Math.ceil(end / 2) / BINS);
  const [across, up] = histograms.map((bins) => edges.map((_, end) => bins[end >> 1]));
  above.line(edges, across, { colour: "reference", width: 1.2 });
  beside.line(up, edges, { colour: "reference", width: 1.2 });
}

/** A rose of the `directions` (rows of three) in the picture's plane, with areas in proportion. */
export function drawOrientations({ pen, rect }: Frame, directions: Float64Array): void {
  const counts = new Float64Array(PETALS / 2);
  for (let row = 0; row < directions.length; row += 3) {
    const turns = Math.atan2(directions[row + 1], directions[row]) / Math.PI + 1;
    counts[Math.round(turns * counts.length) % counts.length]++;
  }
  const radius = Math.max(22, rect.width / 11);
  pen.save();
  pen.translate(rect.left + radius + 8, rect.top + rect.height - radius - 8);
  pen.fillStyle = colour("card");
  pen.beginPath();
  pen.arc(0, 0, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.fillStyle = colour("accent");
  const half = Math.PI / PETALS;
  for (let petal = 0; petal < PETALS; petal++) {
    const length = (radius - 4) * Math.sqrt(counts[petal % counts.length] / Math.max(...counts));
    pen.beginPath();
    pen.moveTo(0, 0);
    pen.arc(0, 0, length, -2 * petal * half - 0.8 * half, -2 * petal * half + 0.8 * half);
    pen.fill();
  }
  pen.restore();
}

function drawCells(frame: Frame, { points, lower, upper }: NoiseSamples): void {
  frame.stroke({ colour: "accent", width: 0.7, opacity: 0.55 }, (pen) => {
    if (!lower || !upper) {
      const { left, top, width, height } = frame.rect;
      const pixels = points.map((value, i) => (i % 2 ? frame.pixelY(value) : frame.pixelX(value)));
      new Delaunay(pixels).voronoi([left, top, left + width, top + height]).render(pen);
      return;
    }
    for (let i = 0; i < lower.length; i += 2) {
      const [x, y] = [frame.pixelX(lower[i]), frame.pixelY(lower[i + 1])];
      pen.rect(x, y, frame.pixelX(upper[i]) - x, frame.pixelY(upper[i + 1]) - y);
    }
  });
}

export function drawSamples(frame: Frame, samples: NoiseSamples, withCells: boolean): void {
  const [xs, ys] = [column(samples.points, 2, 0), column(samples.points, 2, 1)];
  if (withCells) drawCells(frame, samples);
  frame.dots(
    xs,
    ys,
    Math.min(2.6, Math.max(0.9, (0.2 * frame.rect.width) / Math.sqrt(xs.length))),
    "ink",
  );
  const histogram = (coordinates: Float64Array): Float64Array => {
    const bins = new Float64Array(BINS);
    for (const x of coordinates)
      bins[Math.min(BINS - 1, Math.floor(x * BINS))] += (samples.integral * BINS) / xs.length;
    return bins;
  };
  drawMarginals(frame, samples.marginals, [histogram(xs), histogram(ys)]);
}
