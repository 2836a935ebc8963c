// A job as people see it: a row of cells, and a name.

import { uniqueNames } from "../base/field_names.ts";
import { excerpt, stringify } from "../base/text/escape.ts";
import type { Cell } from "../input/batch.ts";
import type { Jobs } from "./results.ts";

/** A JSON string, a mark, or a number or a word. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:,]|[^\s{}[\]:,"]+|"/gs;
export const NAME_LENGTH = 40;

const decoder = new TextDecoder();

/** A table's own cells, or a record's values by their paths. */
export function cellsOf({ held }: Jobs, row: number): Cell[] {
  if (held.objects) return flattened(textOfObject(held.objects[row]));
  const table = held.tableOf(row);
  if (table === undefined) return flattened(decoder.decode(held.bytesOf(row)));
  const { view, start, end } = held.locate(row);
  table.split(view, start, end);
  return table.keys.map((_, column) => table.cell(view, column));
}

/** The cell that names a job: that of the option `id`, or else `id` or a table's first, or else one like `name`. */
export function namingCell({ feed }: Jobs, cells: Cell[]): Cell | undefined {
  const { id = "id" } = feed.settings;
  const named = (test: (key: string) => boolean) =>
    cells.find(({ key, text }) => text !== undefined && test(key));
  return named((key) => key === id) ??
    named((key) => key.toLowerCase() === String(id).toLowerCase()) ??
    (feed.stats.table ? named(() => true) : named((key) => /^(name|.*[_.-]id)$/i.test(key)));
}

/** The value of the option `id` for a job, if its record has been kept. */
export function idOf(jobs: Jobs, row: number): string | undefined {
  const { held, feed: { settings: { id } } } = jobs;
  if (held.isCut(row)) return undefined;
  if (typeof id === "function") return id(held.jobOf(row) as never)?.toString();
  return cellsOf(jobs, row).find(({ key }) => key.toLowerCase() === id!.toLowerCase())?.text;
}

/** Short, and safe to show in a terminal. A job with no name is known by its first values. */
export function nameOf(jobs: Jobs, row: number, cells = cellsOf(jobs, row)): string {
  const { id } = jobs.feed.settings;
  const name = typeof id === "function"
    ? String(id(jobs.held.jobOf(row) as never))
    : namingCell(jobs, cells)?.text;
  return excerpt(
    name ?? `(${cells.map(({ key, text }) => `${key} ${text ?? "null"}`).join(", ")})`,
    NAME_LENGTH,
  );
}

function textOfObject(job: unknown): string {
  try {
    return stringify(job) ?? "";
  } catch {
    return "";
  }
}

/**
 * Numbers keep their spelling, and an array stays JSON. Of a record that was cut, the whole values count.
 * Where each value begins and ends is added to `spans`.
 */
export function flattened(json: string, spans?: number[]): Cell[] {
  const cells: Cell[] = [];
  const path: string[] = [];
  let before = "";
  let arrayStart = 0;
  let arrayDepth = 0;
  for (const { 0: token, index } of json.matchAll(TOKEN)) {
    const add = (text: string | undefined, form: Cell["form"], start = index) => {
      cells.push({ key: path.join("."), text, form });
      spans?.push(start, index + token.length);
    };
    if (token === '"') break;
    if (token === "[") {
      if (arrayDepth === 0) arrayStart = index;
      arrayDepth++;
    } else if (token === "]") {
      arrayDepth--;
      if (arrayDepth === 0) add(json.slice(arrayStart, index + 1), "text", arrayStart);
    } else if (arrayDepth > 0) continue;
    else if (token === "{") path.push("");
    else if (token === "}") {
      path.pop();
      if (before === "{") add("{}", "text", json.lastIndexOf("{", index));
    } else if (token[0] === '"') {
      if (before === "{" || before === ",") path[path.length - 1] = JSON.parse(token);
      else add(JSON.parse(token), "text");
    } else if (token === "null") add(undefined, "bare");
    else if (token !== ":" && token !== ",") add(token, /^[tf]/.test(token) ? "bare" : "number");
    before = token;
  }
  const keys = uniqueNames(cells.map(({ key }) => key));
  return cells.map((cell, at) => cell.key === keys[at] ? cell : { ...cell, key: keys[at] });
}
