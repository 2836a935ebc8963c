// Finds a record's values by their names, also inside strings that hold JSON, and in pairs of
// fields: `date time` for a time, and `began..ended` for a length.

import { Between, fieldOf, isObject } from "../../base/field_names.ts";
import type { FieldTest } from "../formats/log.ts";
import { parseRecord } from "../json/parse_record.ts";
import type { InputSettings } from "../settings.ts";
import { fieldsOf, type Role, type RoleField, ROLES } from "./roles.ts";

/** The value that `name` means in a record, or undefined. */
export function findField(job: object, name: string): unknown {
  return fieldOf(job, name, containerIn);
}

/** The value of a field or, if there is none of that name, of the pair of fields that it names. */
export function findFieldOrPair(job: object, name: string, role: Role): unknown {
  const value = findField(job, name);
  if (value !== undefined) return value;
  for (const pair of pairsIn(name, role)) {
    const [first, second] = pair.map((half) => findField(job, half));
    if (first === undefined || second === undefined) continue;
    if (first === null || second === null) return null;
    return role === "release" || role === "deadline"
      ? `${first} ${second}`
      : new Between(first, second);
  }
}

/** The last string that was parsed, since a job's fields often lie in the same one. */
let embedded: { text: string; value: object | undefined } = { text: "", value: undefined };

/** The object or array that a value is, or holds as JSON. */
function containerIn(value: unknown): object | undefined {
  if (typeof value !== "string") return isObject(value) ? value : undefined;
  if (value !== embedded.text) {
    const parsed = /^\s*[{[]/.test(value)
      ? parseRecord(new TextEncoder().encode(value))
      : undefined;
    embedded = {
      text: value,
      value: parsed && "job" in parsed ? parsed.verbatim as object : undefined,
    };
  }
  return embedded.value;
}

/** Every way to read `name` as two fields, in a role. A field that is spelt just so comes first. */
export function pairsIn(name: string, role: Role): [string, string][] {
  const { holds } = ROLES[role];
  if (holds !== "time" && holds !== "length") return [];
  const mark = holds === "time" ? " " : "..";
  const pairs: [string, string][] = [];
  for (let at = name.indexOf(mark, 1); at > 0; at = name.indexOf(mark, at + 1)) {
    pairs.push([name.slice(0, at), name.slice(at + mark.length)]);
  }
  return pairs;
}

/** Whether a record has a field or, for a pair, both of its halves. `has` says so for one name. */
export function hasFieldOrPair(name: string, has: (name: string) => boolean): boolean {
  const pairs = [...pairsIn(name, "release"), ...pairsIn(name, "length")];
  return has(name) || pairs.some((pair) => pair.every(has));
}

/** Every name that may be looked up in a record. */
export function namesRead(settings: InputSettings, tests: readonly FieldTest[]): string[] {
  const tested = tests.map(({ field }) => field).filter((field) => typeof field === "string");
  return [...namesOf(fieldsOf(settings)), ...tested];
}

/** The names of the fields that hold a job's times, lengths and weight. */
export function namesOfFigures(settings: InputSettings): string[] {
  return namesOf(fieldsOf(settings).filter(({ role }) => ROLES[role].holds !== "label"));
}

function namesOf(fields: RoleField[]): string[] {
  return fields.flatMap(({ role, field }) =>
    typeof field === "string" ? [field, ...pairsIn(field, role).flat()] : []
  );
}
