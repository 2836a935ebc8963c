// Finds the value that a field name such as `http.bytes` means in a job.

import { show } from "../../core/text.ts";
import { Fault } from "../../model/fault.ts";

type Fields = Record<string, unknown>;

/**
 * The value that `name` means in a job, or undefined. A literal key wins, then a dotted path, then
 * the one match that ignores case.
 */
export function findField(job: object, name: string): unknown {
  const exact = findExactly(job, name);
  if (exact !== undefined) return exact;
  const matches = findInAnyCase(job, name.toLowerCase());
  if (matches.length <= 1) return matches[0]?.value;
  throw new Fault(
    `${show(name)} could mean ${matches.map(({ path }) => show(path)).join(" or ")}`,
    "Name the field in the letter case that you mean.",
  );
}

function findExactly(job: object, name: string): unknown {
  const value = (job as Fields)[name];
  if (value !== undefined && typeof value !== "function") return value;
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const inner = (job as Fields)[name.slice(0, dot)];
    const found = isObject(inner) ? findExactly(inner, name.slice(dot + 1)) : undefined;
    if (found !== undefined) return found;
  }
}

function findInAnyCase(job: object, name: string): { path: string; value: unknown }[] {
  const matches = [];
  for (const key of Object.keys(job)) {
    if (key.length > name.length) continue;
    const lower = key.toLowerCase(), value = (job as Fields)[key];
    if (lower === name && value !== undefined) matches.push({ path: key, value });
    if (name[lower.length] !== "." || !name.startsWith(lower) || !isObject(value)) continue;
    for (const inner of findInAnyCase(value, name.slice(lower.length + 1))) {
      matches.push({ path: `${key}.${inner.path}`, value: inner.value });
    }
  }
  return matches;
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
