// Explains why a record lacks a field: the wrong name, jobs inside a wrapper, or a row that is no job, such
// as the units under a table's header and the total at its foot.

import { Fault, FIX_OR_SKIP } from "../../base/errors/fault.ts";
import { type Message, message, option } from "../../base/errors/message.ts";
import { isObject } from "../../base/field_names.ts";
import { excerpt, show } from "../../base/text/escape.ts";
import { unitNamed } from "../../base/time/amount.ts";
import { isCurrency } from "../../time/locale.ts";
import { findField, findFieldOrPair } from "./fields.ts";
import { nounOf, type Role, ROLES } from "./roles.ts";

/** Where HAR and CloudTrail files keep their entries. */
const KNOWN_WRAPPERS = ["log.entries", "Records"];

export function missingField(job: unknown, role: Role, field: unknown, isRow = false): Fault {
  if (typeof field !== "string") {
    return new Fault(`the ${nounOf(role)} function gave no value`, FIX_OR_SKIP);
  }
  if (!isObject(job) || Array.isArray(job)) {
    return new Fault(`a job must be an object, not ${show(job)}`, FIX_OR_SKIP);
  }
  const value = findFieldOrPair(job, field, role);
  if (value !== undefined) {
    const fallback = role === "weight" ? "defaultWeight" : ROLES[role].fallback;
    const hint = fallback
      ? message`Pass ${option(fallback)} for such jobs, or {skipInvalid}.`
      : FIX_OR_SKIP;
    return new Fault(
      `the ${show(field)} ${
        isRow ? "cell is empty" : `field is ${value === null ? "null" : "empty"}`
      }`,
      hint,
    );
  }
  const path = wrappedJobs(job, field, [])?.map((key) => `[${JSON.stringify(key)}]`).join("");
  const filter = `.${path}[]`.replaceAll("'", "\\u0027");
  const hint = path
    ? `The jobs seem to be inside: jq -c '${excerpt(filter, 300)}' FILE | punctual`
    : hintFor(role, job, field);
  return new Fault(`no ${show(field)} field (found: ${listOf(Object.keys(job))})`, hint);
}

export function listOf(names: string[]): string {
  const shown = names.slice(0, 12).map((name) => excerpt(name, 30));
  return shown.join(", ") + (names.length > shown.length ? ", ..." : "") || "none";
}

/** How to name the field. With a job, it looks one level down, as in Docker's `log`. */
export function hintFor(role: Role, job: object = {}, field = ""): Message {
  const outer = Object.keys(job).slice(0, 50).find((key) => hasField(job, `${key}.${field}`));
  return [
    ROLES[role].hint ?? FIX_OR_SKIP,
    outer === undefined ? "" : ` This record has ${show(`${outer}.${field}`)}.`,
  ];
}

/** The keys that lead to an array of jobs. */
function wrappedJobs(value: unknown, field: string, path: string[]): string[] | undefined {
  if (Array.isArray(value)) {
    const holdsJobs = isObject(value[0]) &&
      (KNOWN_WRAPPERS.includes(path.join(".")) || hasField(value[0], field));
    return holdsJobs ? path : undefined;
  }
  if (!isObject(value) || path.length > 4 || ArrayBuffer.isView(value)) return undefined;
  for (const [key, inner] of Object.entries(value).slice(0, 50)) {
    const found = wrappedJobs(inner, field, [...path, key]);
    if (found !== undefined) return found;
  }
}

export function hasField(job: object, name: string): boolean {
  try {
    return findField(job, name) !== undefined;
  } catch {
    // It has several.
    return true;
  }
}

const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|summa|gesamt[a-zäöüß]*|合計|合计)( \S+)?:?$/iu;
const WAY_OUT = message`Delete that row, or pass {skipInvalid} to go on without it.`;

/** The fault for a row that seems to be a total, if it does. */
export function totalRow(cells: unknown[]): Fault | undefined {
  const [label] = cells.filter((cell) => (cell ?? "") !== "");
  if (typeof label !== "string" || !TOTAL.test(label.trim())) return undefined;
  return new Fault(
    `this row seems to be a total, and no job: it begins with ${show(label)}`,
    WAY_OUT,
  );
}

/** The same for a table's first row, which may hold the units of its columns. */
export function unitsRow(cells: unknown[]): Fault | undefined {
  const words = cells.filter((cell) => (cell ?? "") !== "").map((cell) => String(cell).trim());
  const isUnit = (word: string) =>
    /^[[(].*[\])]$|^(yy|dd|mm|hh)/i.test(word) || unitNamed(word) || isCurrency(word);
  const unit = words.find(isUnit);
  if (unit === undefined || words.some((word) => /\d/.test(word))) return undefined;
  return new Fault(
    `this row seems to hold the units of the columns, such as ${show(unit)}`,
    message`${WAY_OUT} A length's unit goes after its column's name: {length} Hours:h.`,
  );
}
