import {
  type Column,
  type ReadOptions,
  readTable,
  type Selection,
  type Setting,
  TableError,
  type TableSamples,
} from "qnet-wasm";

export interface TableOptions {
  layout: ReadOptions;
  selection: Selection;
}

/** What came of reading a file. Its columns may be known even if its samples were refused. */
export type Reading = { columns: readonly Column[] } & (
  | { samples: TableSamples }
  | { samples?: undefined; message: string; settings: readonly Setting[] }
);

/** The label of the control for each of the reader's options. */
export const LABELS: Record<Setting, string> = {
  encoding: "Encoding",
  delimiter: "Delimiter",
  decimal: "Decimal mark",
  dateOrder: "Date order",
  header: "First row",
  skipLines: "Lines to skip",
  inputs: "Columns",
  outputs: "Columns",
  dropMissing: "Incomplete rows",
};

export function columnName({ name, index, unit }: Column): string {
  return (name || `column ${index}`) + (unit ? ` (${unit})` : "");
}

export async function readSamples({
  file,
  layout,
  selection,
}: TableOptions & { file: File }): Promise<Reading> {
  const labels = Object.fromEntries(
    Object.entries(LABELS).map(([setting, label]) => [setting, `“${label}”`]),
  );
  let columns: readonly Column[] = [];
  try {
    const table = await readTable(file, { ...layout, labels });
    columns = table.columns;
    const samples = table.samples(selection);
    // A model's names are matched against other tables' headers, so they carry no unit.
    const names = (used: Column[]): string[] =>
      used.map((column) => columnName({ ...column, unit: undefined }));
    const { inputs, outputs } = samples.columns;
    return {
      columns,
      samples: { ...samples, axisNames: names(inputs), outputNames: names(outputs) },
    };
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    return { columns, message: error.message, settings: error.settings };
  }
}
