// Options that name two fields at once: `date time` for a time, and `began..ended` for a length.

import type { FieldTest } from "../formats/log.ts";
import type { InputSettings } from "../settings.ts";
import { fieldsOf, type Role } from "./roles.ts";

/** Every way to read `name` as two fields, in a role. A field that is spelt just so comes first. */
export function pairsIn(name: string, role: Role): [string, string][] {
  if (role === "weight" || role === "kind") return [];
  const mark = role === "release" || role === "deadline" ? " " : "..";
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
  const own = Object.entries(fieldsOf(settings)).flatMap(([role, field]) =>
    typeof field === "string" ? [field, ...pairsIn(field, role as Role).flat()] : []
  );
  return [...own, ...tests.map(({ field }) => field).filter((field) => typeof field === "string")];
}
