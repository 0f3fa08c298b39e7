import type { Binding, NumberField } from "../shell/settings";
import { type Child, div, el } from "./dom";
import { count, fixed } from "./format";

const TYPING_MILLISECONDS = 600;

let lastId = 0;

/** A control under its label, with an optional `value` beside that. */
export function labelled(label: string, control: HTMLElement, value?: Child): HTMLElement {
  control.id = `control-${++lastId}`;
  return div("control", el("label", { for: control.id }, label), value, control);
}

export function group(title: string, ...controls: Child[]): HTMLElement {
  return el("fieldset", {}, el("legend", {}, title), ...controls);
}

/** A slider over the setting's range, or over the given `stops`. */
export function slider(
  label: string,
  setting: Binding<number, NumberField>,
  { stops, format = count }: { stops?: number[]; format?: (value: number) => string } = {},
): HTMLElement {
  const { min, max, step } = stops ? { min: 0, max: stops.length - 1, step: 1 } : setting.field;
  const input = el("input", { type: "range", min, max, step });
  const shown = el("span", { class: "value", "aria-hidden": "true" });
  input.addEventListener("input", () =>
    setting.set(stops?.[input.valueAsNumber] ?? input.valueAsNumber),
  );
  setting.follow((value) => {
    input.valueAsNumber = stops ? stops.findLastIndex((stop) => stop <= value) : value;
    shown.textContent = input.ariaValueText = format(value);
  });
  return labelled(label, input, shown);
}

/** The options of a slider that shows two decimal places. */
export const TWO_PLACES = { format: (value: number): string => fixed(value, 2) };

/** The powers of two from `first` to `last`. */
export function doublings(first: number, last: number): number[] {
  return Array.from({ length: Math.log2(last / first) + 1 }, (_, index) => first * 2 ** index);
}

export function numberInput(label: string, setting: Binding<number, NumberField>): HTMLElement {
  const { min, max, step, read } = setting.field;
  const input = el("input", { type: "number", min, max, step });
  let current = 0;
  setting.follow((value) => {
    input.valueAsNumber = current = value;
  });
  input.addEventListener("change", () => {
    setting.set(read(input.value) ?? current);
    input.valueAsNumber = current;
  });
  const control = labelled(label, input);
  control.classList.add("inline");
  return control;
}

export function options(labels: Record<string, string>): HTMLOptionElement[] {
  return Object.entries(labels).map(([value, label]) => el("option", { value }, label));
}

type Choice<T> = Pick<Binding<T>, "set" | "follow">;

export function select<T extends string>(
  label: string,
  setting: Choice<T>,
  labels: Record<T, string>,
): HTMLElement {
  const input = el("select", {}, ...options(labels));
  input.addEventListener("change", () => setting.set(input.value as T));
  setting.follow((value) => {
    input.value = value;
  });
  return labelled(label, input);
}

/** A few choices side by side. */
export function segments<T extends string>(
  label: string,
  setting: Choice<T>,
  labels: Record<T, string>,
): HTMLElement {
  const name = `control-${++lastId}`;
  const inputs = Object.keys(labels).map((value) => el("input", { type: "radio", name, value }));
  const row = el("div", { class: "segments", role: "radiogroup", "aria-labelledby": name });
  for (const input of inputs) {
    input.addEventListener("change", () => setting.set(input.value as T));
    row.append(el("label", {}, input, labels[input.value as T]));
  }
  setting.follow((value) => {
    for (const input of inputs) input.checked = input.value === value;
  });
  return div("control", el("span", { id: name, class: "label" }, label), row);
}

/** A line of text, which counts once typing has paused. */
export function textInput(label: string, setting: Binding<string>): HTMLElement {
  const input = el("input", {
    type: "text",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
  });
  let timer: number | undefined;
  const commit = (): void => {
    clearTimeout(timer);
    setting.set(input.value);
  };
  input.addEventListener("change", commit);
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(commit, TYPING_MILLISECONDS);
  });
  setting.follow((value) => {
    if (input.value !== value) input.value = value;
  });
  return labelled(label, input);
}

/** Shows `element` only while a setting passes a test. */
export function when<T>(
  setting: Choice<T>,
  test: (value: T) => boolean,
  element: HTMLElement,
): HTMLElement {
  setting.follow((value) => {
    element.hidden = !test(value);
  });
  return element;
}
