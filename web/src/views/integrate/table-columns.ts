import type { Column, Selection, TableSamples } from "qnet-wasm";
import { group, labelled, options } from "../../ui/controls";
import { div, el } from "../../ui/dom";
import { Notice } from "../../ui/readout";
import { columnName, LABELS } from "./table-task";

const ROLES = { unused: "Not used", axis: "Axis", value: "Value", weight: "Weight" };
type Role = keyof typeof ROLES;

/** A role for each column of a table. Until the user changes one, the reader chooses. */
export class ColumnChooser {
  selection: Selection = {};
  readonly element: HTMLElement;
  readonly #list = div("stack");
  readonly #hint = new Notice("warning");
  readonly #changed: () => void;
  #selects: HTMLSelectElement[] = [];

  constructor(changed: () => void) {
    this.#changed = changed;
    this.element = group(LABELS.inputs, this.#list, this.#hint.element);
  }

  reset(): void {
    this.selection = {};
  }

  show(columns: readonly Column[], used: TableSamples["columns"] | undefined): void {
    if (this.selection.inputs) return;
    const last = columns.findLast(({ kind }) => kind === "number");
    const { inputs, outputs } = used ?? {
      inputs: columns.filter((column) => column !== last && /number|date/.test(column.kind)),
      outputs: last ? [last] : [],
    };
    this.#selects = columns.map(({ index }) => {
      const isIn = (list: Column[]): boolean => list.some((column) => column.index === index);
      const select = el("select", {}, ...options(ROLES));
      select.value = isIn(inputs) ? "axis" : isIn(outputs) ? "value" : "unused";
      select.addEventListener("change", () => this.#choose(select));
      return select;
    });
    const rows = columns.map((column, index) => labelled(columnName(column), this.#selects[index]));
    for (const row of rows) row.classList.add("inline");
    this.#list.replaceChildren(...rows);
    this.#hint.clear();
    this.element.hidden = columns.length === 0;
  }

  #choose(changed: HTMLSelectElement): void {
    // There is one value and at most one weight, so the column that had the role gives it up.
    const rival = this.#selects.find(
      (select) => select !== changed && select.value === changed.value,
    );
    if (rival && /value|weight/.test(changed.value)) rival.value = "unused";
    const having = (role: Role): number[] =>
      [...this.#selects.keys()].filter((index) => this.#selects[index].value === role);
    const [inputs, outputs] = [having("axis"), having("value")];
    if (inputs.length === 0 || outputs.length === 0) {
      this.#hint.show("choose one value and at least one axis");
      return;
    }
    this.#hint.clear();
    this.selection = { inputs, outputs, weights: having("weight")[0] };
    this.#changed();
  }
}
