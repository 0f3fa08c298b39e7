export type Child = Node | string | undefined | false;

/** Makes an element. Strings become text nodes, so nothing that a user wrote is read as markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.filter((child) => child !== undefined && child !== false));
  return element;
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return el("div", { class: className }, ...children);
}

export function button(label: string, action: () => void, className = ""): HTMLButtonElement {
  const element = el("button", { type: "button", class: className }, label);
  element.addEventListener("click", action);
  return element;
}

/** A button that asks for a file. */
export function fileButton(label: string, open: (file: File) => void): HTMLElement {
  const input = el("input", { type: "file", hidden: "", "aria-label": label });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    // Otherwise choosing the same file again, after mending it, would do nothing.
    input.value = "";
    if (file) open(file);
  });
  return div(
    "file",
    button(label, () => input.click()),
    input,
  );
}

/** A card with a heading and a line on what it shows. */
export function figure(title: Child, caption: Child, ...content: Child[]): HTMLElement {
  const heading = el("figcaption", {}, el("h2", {}, title), el("p", {}, caption));
  return el("figure", {}, heading, div("stack", ...content));
}

/** Marks a figure that goes below the controls on a phone, so that they stay near the main one. */
export function secondary(card: HTMLElement): HTMLElement {
  card.classList.add("secondary");
  return card;
}

/** The key to a plot's lines: for each a label, one of the theme's colours, and perhaps "dashed". */
export function key(...entries: [label: string, colour: string, style?: "dashed"][]): HTMLElement {
  const items = entries.map(([label, colour, style]) => {
    const line = el("i");
    line.style.borderTop = `2px ${style ?? "solid"} var(--${colour})`;
    return el("span", {}, line, label);
  });
  return div("key", ...items);
}

/** Follows one pointer from `start` until it lifts, and reports how far it has moved, in pixels. */
export function drag(start: PointerEvent, moved: (dx: number, dy: number) => void): void {
  const target = start.currentTarget as HTMLElement;
  const ended = new AbortController();
  const follow = (event: PointerEvent): void => {
    if (event.pointerId !== start.pointerId) return;
    moved(event.clientX - start.clientX, event.clientY - start.clientY);
  };
  target.setPointerCapture(start.pointerId);
  target.addEventListener("pointermove", follow, { signal: ended.signal });
  target.addEventListener("lostpointercapture", () => ended.abort(), { signal: ended.signal });
}

/** The step to the right and upwards that each arrow key stands for. */
export const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
