import { init } from "qnet-wasm";
import { onDropOrPaste } from "./shell/files";
import { Page } from "./shell/page";
import { setUpTheme } from "./shell/theme";
import { messageOf } from "./ui/readout";
import { benchmarkView } from "./views/benchmark/view";
import { fieldsView } from "./views/fields/view";
import { inferenceView } from "./views/inference/view";
import { integrateView } from "./views/integrate/view";
import { marginalsView } from "./views/marginals/view";
import { noiseView } from "./views/noise/view";
import { volumeView } from "./views/volume/view";

const VIEWS = {
  integrate: { label: "Integrate", create: integrateView },
  marginals: { label: "Marginals", create: marginalsView },
  noise: { label: "Noise", create: noiseView },
  volume: { label: "Volume", create: volumeView },
  fields: { label: "Fields", create: fieldsView },
  inference: { label: "Inference", create: inferenceView },
  benchmark: { label: "Benchmark", create: benchmarkView },
};

const part = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

setUpTheme(part("theme"));
init().then(
  () => {
    const page = new Page(VIEWS, part("tabs"), part("views"));
    onDropOrPaste((file) => void page.open(file));
  },
  (error) => {
    part("loading").textContent = `The page could not start: ${messageOf(error)}`;
  },
);
