import { INTEGRANDS, type IntegrandName } from "../../examples/integrands";
import { readModel } from "../../shell/files";
import type { Stage } from "../../shell/stage";
import type { NamedModel } from "../../shell/view";
import {
  doublings,
  group,
  numberInput,
  segments,
  select,
  slider,
  textInput,
  when,
} from "../../ui/controls";
import { div, el, fileButton } from "../../ui/dom";
import { messageOf, Notice } from "../../ui/readout";
import { formulaFunction, paperFunction, sample } from "./functions";
import { type IntegrateSettings, PATTERNS, SOURCES } from "./settings";
import type { Origin } from "./subject";
import { TablePanel } from "./table-panel";

export function isIntegrand(source: string): source is IntegrandName {
  return Object.hasOwn(INTEGRANDS, source);
}

const FORMULA_HELP =
  "The variables are x, y, z, u, v, w, t and x0 to x9. There are powers (x^2), comparisons (x < y), and sin, exp, log, sqrt, abs, min and the like.";

/** The controls that say what to integrate. They report each new origin that is sound. */
export class Sources {
  readonly controls: HTMLElement[];
  /** For what is wrong with a formula or a file, or with fitting it. */
  readonly error = new Notice("error");
  readonly table: TablePanel;
  readonly #settings: IntegrateSettings;
  readonly #chosen: (origin: Origin) => void;
  #files: { table?: Origin; model?: Origin } = {};

  constructor(settings: IntegrateSettings, stage: Stage, chosen: (origin: Origin) => void) {
    this.#settings = settings;
    this.#chosen = chosen;
    this.table = new TablePanel(stage, (origin) => {
      this.#files.table = origin;
      this.choose();
    });
    settings.watch(
      ["source", "dims", "formula", "from", "to", "samples", "pattern", "neurons", "seed"],
      () => this.choose(),
    );

    const source = settings.bind("source");
    const formula = textInput("Formula", settings.bind("formula"));
    formula.classList.add("formula");
    const domain = div(
      "pair",
      textInput("From", settings.bind("from")),
      textInput("To", settings.bind("to")),
    );
    const chooseModel = fileButton("Choose a model file", (file) => {
      readModel(file).then(
        (model) => this.showModel(model),
        (error) => this.error.show(messageOf(error)),
      );
    });
    const sampling = div(
      "stack",
      slider("Samples", settings.bind("samples"), { stops: doublings(32, 16384) }),
      segments("Points", settings.bind("pattern"), PATTERNS),
    );
    const neurons = slider("Neurons", settings.bind("neurons"), {
      stops: [0, ...doublings(1, 512)],
      format: (value) => String(value || "automatic"),
    });
    const fitting = group(
      "Fit",
      when(source, (name) => name !== "table", sampling),
      neurons,
      numberInput("Seed", settings.bind("seed")),
    );
    this.controls = [
      group(
        "Function",
        select("What to integrate", source, SOURCES),
        when(
          source,
          (name) => isIntegrand(name) && name !== "zone",
          slider("Dimensions", settings.bind("dims")),
        ),
        when(
          source,
          (name) => name === "formula",
          div("stack", formula, domain, el("p", { class: "hint" }, FORMULA_HELP)),
        ),
        when(source, (name) => name === "table", this.table.element),
        when(source, (name) => name === "model", chooseModel),
        this.error.element,
      ),
      when(source, (name) => name !== "model", fitting),
    ];
  }

  showModel(model: NamedModel): void {
    this.#files.model = { kind: "model", ...model };
    this.#settings.set({ source: "model" });
    this.choose();
  }

  /** Reports the origin that the settings describe, and says whether there is one. */
  choose(): boolean {
    const { source } = this.#settings.values;
    this.error.clear();
    try {
      const origin =
        source === "table" || source === "model" ? this.#files[source] : this.sampled(source);
      if (origin) this.#chosen(origin);
      return origin !== undefined;
    } catch (error) {
      this.error.show(messageOf(error));
      return false;
    }
  }

  sampled(source: IntegrandName | "formula"): Origin {
    const { values } = this.#settings;
    const f =
      source === "formula"
        ? formulaFunction(values)
        : paperFunction(source, values.dims, values.seed);
    return { kind: "function", name: f.title, f, design: values, samples: sample(f, values) };
  }
}
