import { div, el } from "./dom";
import { sentence, significant } from "./format";

/** A labelled number. Its `<data>` element holds every digit of what the text rounds. */
export class Readout {
  readonly element: HTMLElement;
  readonly #value: HTMLDataElement;
  readonly #detail = el("small");

  constructor(name: string, label: string, style: "large" | "" = "") {
    this.#value = el("data", { "data-name": name }, "–");
    this.element = div(`readout ${style}`, el("span", {}, label), this.#value, this.#detail);
  }

  show(
    value: number | undefined,
    format: (value: number) => string = significant,
    detail = "",
  ): void {
    this.#value.value = value === undefined ? "" : String(value);
    this.#value.textContent = value === undefined ? "–" : format(value);
    this.#detail.textContent = detail;
  }
}

export function readouts(...items: Readout[]): HTMLElement {
  return div("readouts", ...items.map((item) => item.element));
}

/** A place for messages, next to what they are about. It takes no room while it is empty. */
export class Notice {
  readonly element: HTMLElement;

  constructor(kind: "error" | "warning" | "note") {
    this.element = el("div", {
      class: `notice ${kind}`,
      role: kind === "error" ? "alert" : "status",
    });
  }

  show(...messages: string[]): void {
    const sentences = messages.map(sentence);
    // A screen reader would repeat a message that is put back unchanged.
    if (sentences.join("") === this.element.textContent) return;
    this.element.replaceChildren(...sentences.map((text) => el("p", {}, text)));
  }

  clear(): void {
    this.show();
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
