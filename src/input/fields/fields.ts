// Finds a record's values by their names, also inside strings that hold JSON, and in pairs of fields.

import { Between, fieldOf, isObject } from "../../base/field_names.ts";
import { parseRecord } from "../json/parse_record.ts";
import { pairsIn } from "./pairs.ts";
import type { Role } from "./roles.ts";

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
