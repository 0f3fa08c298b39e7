import { csvText } from "qnet-wasm";

export type Cell = number | string | undefined;

export interface Table {
  columns: string[];
  rows: Cell[][];
}

/** Numbers keep every digit, and text cannot become a spreadsheet's formula. */
export async function toCsv({ columns, rows }: Table): Promise<Blob> {
  const lines: string[] = [];
  for (const row of [columns, ...rows]) {
    const cells = [];
    for (const cell of row) cells.push(typeof cell === "string" ? await csvText(cell) : cell);
    lines.push(`${cells.join(",")}\n`);
  }
  // Without a byte-order mark, Excel garbles names that are not ASCII.
  const mark = columns.some((name) => /[^ -~]/.test(name)) ? "\ufeff" : "";
  return new Blob([mark, lines.join("")], { type: "text/csv" });
}
