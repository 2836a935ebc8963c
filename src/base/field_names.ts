// Looks up a field by its name or its path, such as `http.bytes`.

import { Fault } from "./errors/fault.ts";
import { show } from "./text/escape.ts";

export type Fields = Record<string, unknown>;
/** Gives the object or array that a value is, or holds as JSON. */
type ContainerIn = (value: unknown) => object | undefined;

/**
 * The value that `name` means in a job, or undefined. A literal key wins, then a dotted path, then
 * the one match that ignores case. A path goes on into a string that holds JSON.
 */
export function fieldOf(job: object, name: string, containerIn: ContainerIn): unknown {
  const exact = findExactly(job, name, containerIn);
  if (exact !== undefined) return unwrapped(exact);
  const matches = findInAnyCase(job, name.toLowerCase(), containerIn);
  if (matches.length <= 1) return unwrapped(matches[0]?.value);
  throw new Fault(
    `${show(name)} could mean ${matches.map(({ path }) => show(path)).join(" or ")}`,
    "Name the field in the letter case that you mean.",
  );
}

/** The values of the two fields that `began..ended` names. */
export class Between {
  readonly from: unknown;
  readonly to: unknown;

  constructor(from: unknown, to: unknown) {
    this.from = from;
    this.to = to;
  }
}

function findExactly(job: object, name: string, containerIn: ContainerIn): unknown {
  const value = (job as Fields)[name];
  if (value !== undefined && typeof value !== "function") return value;
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const inner = containerIn((job as Fields)[name.slice(0, dot)]);
    const found = inner && findExactly(inner, name.slice(dot + 1), containerIn);
    if (found !== undefined) return found;
  }
}

function findInAnyCase(
  job: object,
  name: string,
  containerIn: ContainerIn,
): { path: string; value: unknown }[] {
  const matches = [];
  for (const key of Object.keys(job)) {
    if (key.length > name.length) continue;
    const lower = key.toLowerCase();
    const value = (job as Fields)[key];
    if (lower === name && value !== undefined) matches.push({ path: key, value });
    if (name[lower.length] !== "." || !name.startsWith(lower)) continue;
    for (
      const inner of findInAnyCase(
        containerIn(value) ?? {},
        name.slice(lower.length + 1),
        containerIn,
      )
    ) {
      matches.push({ path: `${key}.${inner.path}`, value: inner.value });
    }
  }
  return matches;
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** What a wrapper of MongoDB's Extended JSON stands for. Anything else is itself. */
function unwrapped(value: unknown): unknown {
  if (!isObject(value) || value instanceof Date) return value;
  const [key, ...others] = Object.keys(value);
  if (others.length > 0 || !/^\$(date|number(Int|Long|Double|Decimal))$/.test(key)) return value;
  const inner = unwrapped((value as Fields)[key]);
  return key === "$date" && /^-?\d+$/.test(String(inner)) ? new Date(Number(inner)) : inner;
}

/** The names, where a second `x` becomes `x_2`. */
export function uniqueNames(names: string[]): string[] {
  const taken = new Set(names);
  const uses = new Map<string, number>();
  return names.map((name) => {
    let count = (uses.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}_${count}`)) count++;
    uses.set(name, count);
    return count === 1 ? name : `${name}_${count}`;
  });
}

/** A record's own field, in any letter case. No path is followed. Throws `Fault` if two match. */
export function ownFieldOf(record: object, name: string): unknown {
  return fieldOf(record, name, () => undefined);
}
