// Options that name two fields at once: `date time` for a time, and `began..ended` for a length.

import type { FieldTest } from "../formats/log.ts";
import type { InputSettings } from "../settings.ts";
import { fieldsOf, type Role, type RoleField, ROLES } from "./roles.ts";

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
