// Knows the jobs of a feed by their ids, so that the lines of a plan can be matched to them.

import { fatalFault, Fault } from "../base/errors/fault.ts";
import { message } from "../base/errors/message.ts";
import { fieldOf, isObject } from "../base/field_names.ts";
import type { Field } from "../base/fields.ts";
import { show, stringify } from "../base/text/escape.ts";

const NAME_ID = message`Name a field that tells the jobs apart with {id}.`;
/** The columns that a plan has before the job's. One of the job's with such a name has `job.` in front. */
const PLAN_COLUMNS = ["start", "end", "machine", "late"];

/** Every job must be held, so that a job's row is its place in the feed. */
export class JobIds {
  #field: Field<never> | undefined;
  readonly #rows = new Map<string, number>();
  /** Only those whose ids differ from their loose forms. */
  readonly #rowsByLooseId = new Map<string, number[]>();

  constructor(field: Field<never> | undefined) {
    this.#field = field;
  }

  /** By default it is `id`, or else the first of a table's `columns`. Throws `Fault`. */
  unusedIdOf(job: unknown, columns: readonly string[] | undefined): string {
    this.#field ??= columns?.some((name) => name.toLowerCase() === "id") === false
      ? columns[0]
      : "id";
    const id = this.#idOf(job, this.#field);
    if (id === undefined) {
      throw new Fault(`the job has no ${this.#name} to find it by in the plan`, NAME_ID);
    }
    if (this.#rows.has(id)) throw fatalFault(`an earlier job has the id ${show(id)} too`, NAME_ID);
    return id;
  }

  add(id: string): void {
    const row = this.#rows.size;
    this.#rows.set(id, row);
    const looseId = loosely(id);
    if (looseId === id) return;
    this.#rowsByLooseId.set(looseId, [...this.#rowsByLooseId.get(looseId) ?? [], row]);
  }

  /** The row of the job on a plan's line, if the feed has it. Throws `Fault`. */
  find(job: unknown, isTable: boolean): number | undefined {
    const field = this.#field;
    if (field === undefined) return undefined;
    const isRenamed = isTable && PLAN_COLUMNS.includes(field as string);
    const id = (isRenamed ? this.#idOf(job, `job.${field}`) : undefined) ?? this.#idOf(job, field);
    if (id === undefined) {
      throw new Fault(`the line has no ${this.#name} to know its job by`, NAME_ID);
    }
    if (this.#rows.has(id)) return this.#rows.get(id);
    const looseId = loosely(id);
    const rows = [...this.#rowsByLooseId.get(looseId) ?? []];
    if (this.#rows.has(looseId) && loosely(looseId) === looseId) {
      rows.push(this.#rows.get(looseId)!);
    }
    if (rows.length > 1) throw new Fault(`the id ${show(id)} could be that of two jobs`, NAME_ID);
    return rows[0];
  }

  get #name(): string {
    return typeof this.#field === "string" ? show(this.#field) : "id";
  }

  #idOf(job: unknown, field: Field<never>): string | undefined {
    const named = (name: string) =>
      fieldOf(Object(job), name, (value) => isObject(value) ? value : undefined);
    const value: unknown = typeof field === "function" ? field(job as never) : named(field);
    return (isObject(value) ? stringify(value) : String(value ?? "").trim()) || undefined;
  }
}

/** What stays the same when CSV guards an id with `'`, and when a spreadsheet takes it for a number. */
function loosely(id: string): string {
  const text = id.replace(/(?<=^|[,;\t|\n][ "]*)'/g, "");
  const isNumber = /^[+-]?\d+([.,]\d+|e\+?\d+)?$/i.test(text) &&
    text.replace(/^0+/, "").length <= 15;
  return isNumber ? String(Number(text.replace(",", "."))) : text;
}
