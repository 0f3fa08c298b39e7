import { type GpuInfo, gpuInfo, simdLevel } from "qnet-wasm";
import { script } from "../../export/code";
import { choice, Settings } from "../../shell/settings";
import { backendName } from "../../shell/stage";
import type { Surroundings, View } from "../../shell/view";
import { group, segments } from "../../ui/controls";
import { button, div, el, figure } from "../../ui/dom";
import { duration, significant } from "../../ui/format";
import { Notice } from "../../ui/readout";
import { JOBS, SCALES, SIZES } from "./jobs";
import type { Timing } from "./tasks";

const METHOD =
  "Each time is the best of two to five runs on one thread, with the results read back. A difference is the largest, over the largest value; for the fit, it is between the held-out errors.";

const CODE = script(
  ["batch", "gpuInfo", "noise", "sobolPoints"],
  "const model = noise({ dims: 3, neurons: 25000 });",
  "const points = sobolPoints({ lower: [0, 0, 0], upper: [1, 1, 1], count: 1024 });",
  'for (const backend of (await gpuInfo()) ? ["cpu", "gpu"] : ["cpu"]) {',
  "  await batch.eval(model, points, { backend });",
  "  const started = performance.now();",
  "  const { values } = await batch.eval(model, points, { backend });",
  "  console.log({ backend, milliseconds: performance.now() - started, first: values[0] });",
  "}",
);

function describe(adapter: GpuInfo | null): string {
  if (!adapter) return "this browser offers no WebGPU adapter, so only WebAssembly is timed";
  const name = `the WebGPU adapter is ${adapter.description || "unnamed"}`;
  return adapter.software
    ? `${name}. It is emulated in software, so its times say nothing about any GPU`
    : name;
}

function cells(timing: Timing | undefined): string[] {
  if (!timing) return ["–", "–", "–", "–"];
  const { cpu, gpu, difference, agrees, failure } = timing;
  if (gpu === undefined) return [duration(cpu), failure ? "failed" : "–", "–", "–"];
  const verdict = `${agrees ? "agree" : "DISAGREE"}: ${significant(difference ?? NaN, 2)}`;
  return [duration(cpu), duration(gpu), `${significant(cpu / gpu, 2)}×`, verdict];
}

export function benchmarkView({ stage, query }: Surroundings): View {
  const settings = new Settings({ size: choice(SIZES, "usual") }, query);
  let timings: Timing[] = [];
  let adapter: GpuInfo | null = null;
  const device = new Notice("note");
  const failures = new Notice("error");
  const body = el("tbody");
  const sizeOf = (job: number): string =>
    JOBS[job].describe(JOBS[job].rows * SCALES[settings.values.size]);

  function show(): void {
    const row = (title: string, job: number): HTMLElement => {
      const heading = el(
        "th",
        { scope: "row" },
        title,
        el("small", { class: "size" }, sizeOf(job)),
      );
      return el("tr", {}, heading, ...cells(timings[job]).map((text) => el("td", {}, text)));
    };
    body.replaceChildren(...JOBS.map(({ title }, job) => row(title, job)));
    failures.show(
      ...timings.flatMap(({ job, failure }) =>
        failure ? [`${JOBS[job].title} on WebGPU: ${failure}`] : [],
      ),
    );
  }

  const job = stage.job(async (run) => {
    timings = [];
    show();
    await run.long("Timing", "runBenchmark", SCALES[settings.values.size], (timing) => {
      timings.push(timing);
      show();
    });
  });

  settings.watch([], () => {
    job.stop();
    timings = [];
    show();
  });
  const headings = ["Job", backendName("cpu"), "WebGPU", "GPU’s gain", "Difference"];
  const head = el(
    "thead",
    { class: "headings" },
    el("tr", {}, ...headings.map((text) => el("th", { scope: "col" }, text))),
  );

  return {
    title: "Benchmark this device",
    introduction:
      "The same jobs run in WebAssembly and on WebGPU, and their answers are compared. The CSV names your adapter and browser, so it is the thing to send us.",
    settings,
    lead: figure(
      "WebAssembly against WebGPU",
      METHOD,
      device.element,
      div("tools", button("Run the benchmark", job.start, "primary")),
      div("scroll", el("table", {}, head, body)),
      failures.element,
    ),
    controls: [group("Jobs", segments("Size", settings.bind("size"), SIZES))],
    start() {
      show();
      void gpuInfo().then((found) => {
        adapter = found;
        device.show(describe(found));
      });
    },
    table() {
      if (timings.length === 0) return undefined;
      const kind = adapter
        ? `${adapter.description}${adapter.software ? " (software)" : ""}`
        : "none";
      const rows = timings.map(({ job, cpu, gpu, difference, agrees, failure }) => [
        ...[
          JOBS[job].title,
          sizeOf(job),
          cpu,
          gpu,
          difference,
          agrees === undefined ? failure : String(agrees),
        ],
        ...[simdLevel(), kind, navigator.userAgent],
      ]);
      return {
        columns: [
          "job",
          "size",
          "wasm ms",
          "webgpu ms",
          "difference",
          "agree",
          "simd",
          "adapter",
          "browser",
        ],
        rows,
      };
    },
    code: () => CODE,
  };
}
