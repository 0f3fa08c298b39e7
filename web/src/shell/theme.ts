const STORAGE_KEY = "qnet-theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const listeners: (() => void)[] = [];
const colours = new Map<string, string>();

export function isDark(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === "dark" : prefersDark.matches;
}

/** One of the colours in styles/theme.css, in a form that a canvas takes. */
export function colour(name: string): string {
  let value = colours.get(name);
  if (!value) {
    const probe = document.body.appendChild(document.createElement("i"));
    probe.style.color = `var(--${name})`;
    value = getComputedStyle(probe).color;
    probe.remove();
    colours.set(name, value);
  }
  return value;
}

export function onThemeChange(listener: () => void): void {
  listeners.push(listener);
}

/** Follows the system's theme until `toggle` is pressed, and then remembers the choice. */
export function setUpTheme(toggle: HTMLElement): void {
  const changed = (): void => {
    colours.clear();
    toggle.ariaPressed = String(isDark());
    for (const listener of listeners) listener();
  };
  const { dataset } = document.documentElement;
  toggle.addEventListener("click", () => {
    const theme = isDark() ? "light" : "dark";
    dataset.theme = theme;
    withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
    changed();
  });
  withStorage((storage) => {
    dataset.theme = storage.getItem(STORAGE_KEY) ?? "";
  });
  prefersDark.addEventListener("change", changed);
  // A canvas does not redraw its text by itself when the font arrives.
  document.fonts.addEventListener("loadingdone", changed);
  changed();
}

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // Where storage is blocked, the choice lasts until the page closes.
  }
}
