/** A setting's default, and how to read it from the address. Bad text reads as `undefined`. */
export interface Field<T> {
  initial: T;
  read(text: string): T | undefined;
}

export interface NumberField extends Field<number> {
  min: number;
  max: number;
  step: number;
}

/** `Number`, but without its habit of reading nothing as 0. */
function finite(text: string): number | undefined {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** A number in a range, which is whole if `step` is. */
export function number(initial: number, min: number, max: number, step = 1): NumberField {
  const read = (text: string): number | undefined => {
    const value = finite(text);
    if (value === undefined) return undefined;
    return Math.min(max, Math.max(min, Number.isInteger(step) ? Math.round(value) : value));
  };
  return { initial, min, max, step, read };
}

export function numbers(...initial: number[]): Field<number[]> {
  const read = (text: string): number[] | undefined => {
    const values = text.split(",").map(finite);
    return values.every((value) => value !== undefined) ? values : undefined;
  };
  return { initial, read };
}

/** One of the keys of `options`. */
export function choice<T extends string>(
  options: Record<T, unknown>,
  initial: NoInfer<T>,
): Field<T> {
  return { initial, read: (text) => (Object.hasOwn(options, text) ? (text as T) : undefined) };
}

export function text(initial: string): Field<string> {
  return { initial, read: (value) => value };
}

/** One setting, as a control sees it. */
export interface Binding<T, F = Field<T>> {
  field: F;
  set(value: T): void;
  /** Calls `show` now, and after each change. */
  follow(show: (value: T) => void): void;
}

type Fields = Record<string, Field<unknown>>;
export type Values<F extends Fields> = { [Name in keyof F]: F[Name]["initial"] };

/** The settings of a view, which are kept in the address. */
export class Settings<F extends Fields = Fields> {
  values: Readonly<Values<F>>;
  /** Whether the last change came from the address, and not from a control. */
  fromAddress = true;
  readonly #fields: F;
  readonly #watchers: { names: readonly PropertyKey[]; changed: () => void }[] = [];

  constructor(fields: F, query: URLSearchParams) {
    this.#fields = fields;
    this.values = this.#read(query);
  }

  #read(query: URLSearchParams): Values<F> {
    const entries = Object.entries(this.#fields).map(([name, field]) => {
      const given = query.get(name);
      return [name, (given === null ? undefined : field.read(given)) ?? field.initial];
    });
    return Object.fromEntries(entries);
  }

  load(query: URLSearchParams): void {
    this.#change(this.#read(query), true);
  }

  /** The settings that differ from their defaults. */
  entries(): [string, string][] {
    return Object.entries(this.values)
      .map(([name, value]): [string, string] => [name, String(value)])
      .filter(([name, value]) => value !== String(this.#fields[name].initial));
  }

  set(patch: Partial<Values<F>>): void {
    this.#change(patch, false);
  }

  #change(patch: Partial<Values<F>>, fromAddress: boolean): void {
    this.fromAddress = fromAddress;
    const differs = (name: string): boolean => String(patch[name]) !== String(this.values[name]);
    const changes = Object.keys(patch).filter(differs);
    this.values = { ...this.values, ...patch };
    for (const { names, changed } of this.#watchers) {
      if (changes.some((name) => names.length === 0 || names.includes(name))) changed();
    }
  }

  /** Calls `changed` after any of `names` changes, or after any change if there are none. */
  watch(names: readonly (keyof F)[], changed: () => void): void {
    this.#watchers.push({ names, changed });
  }

  bind<Name extends keyof F>(name: Name): Binding<Values<F>[Name], F[Name]> {
    return {
      field: this.#fields[name],
      set: (value) => this.set({ [name]: value } as Partial<Values<F>>),
      follow: (show) => {
        this.watch([name], () => show(this.values[name]));
        show(this.values[name]);
      },
    };
  }
}
