// Sorts a log's requests into kinds: by the user's rules, and by a rule with `*` for each segment that has
// very many values.

import { NONE, withValue } from "../../base/collections/columns.ts";
import { message } from "../../base/errors/message.ts";
import { Kinds, routeOf } from "../../base/kinds.ts";
import { parseRoute, type RouteRule, ruleFor } from "../../base/routes.ts";
import { show } from "../../base/text/escape.ts";
import type { Feed } from "../../jobs/feed.ts";
import { FAR } from "../../core/job_table.ts";
import { stepsIn } from "../tally.ts";

/** Rules are learnt from at most so many requests, evenly picked. */
const SAMPLE = 20_000;
/** A segment has very many values if there are so many, each with under this share of its requests. */
const MANY_VALUES = 40;
const RARE = 0.02;
/** Values with more requests than this on average can be learnt one by one, unless there are this many. */
const ENOUGH_TO_LEARN = 30;
const TOO_MANY_TO_LEARN = 200;

export interface Routing {
  /** The names of the kinds, by number. */
  readonly kinds: string[];
  /** The user's rules, and then the learnt ones. */
  readonly rules: RouteRule[];
}

/** Gives each request its kind, and its rule's limit and weight. `names` are the kinds as they were read. */
export function applyRoutes(
  trace: Feed,
  names: string[],
  given: RouteRule[],
  areUrls: boolean,
): Routing {
  const { table } = trace;
  const { kind } = table.optional;
  if (kind === undefined) return { kinds: [], rules: given };
  const routeFor = (name: string) => areUrls ? routeOf(name) : name;
  const isPath = (name: string) => areUrls || name.startsWith("/");
  const sample = [];
  for (let row = 0; row < table.size; row += Math.ceil(table.size / SAMPLE)) {
    const name = names[kind[row]];
    if (isPath(name) && !ruleFor(given, name)) sample.push(routeFor(name).split("/"));
  }
  const rules = [...given, ...patternsFor(sample, [""]).map(parseRoute)];

  const kinds = new Kinds();
  const ruleOf = names.map((name) => isPath(name) ? ruleFor(rules, name) : undefined);
  const numbers = new Int32Array(names.length).fill(NONE);
  for (let row = 0; row < table.size; row++) {
    const read = kind[row];
    const rule = ruleOf[read];
    if (numbers[read] === NONE) {
      numbers[read] = kinds.numberOf(rule?.pattern ?? routeFor(names[read]));
    }
    kind[row] = numbers[read];
    if (rule?.weight !== undefined) table.weight = withValue(table.weight, row, rule.weight);
    if (rule?.within === undefined) continue;
    const deadline = table.release[row] + stepsIn(rule.within, trace);
    table.deadline = withValue(table.deadline, row, Math.min(FAR, deadline));
  }
  for (const { pattern } of given.filter((rule) => !ruleOf.includes(rule))) {
    trace.warn(message`no request is of {route} ${show(pattern)}`);
  }
  return { kinds: kinds.names, rules };
}

/** The patterns for the paths that begin with `prefix`. A path needs none unless it could be taken for a wildcard's. */
function patternsFor(paths: string[][], prefix: string[], isNeeded = false): string[] {
  const depth = prefix.length;
  const byValue = new Map<string, string[][]>();
  for (const path of paths.filter(({ length }) => length > depth)) {
    if (!byValue.has(path[depth])) byValue.set(path[depth], []);
    byValue.get(path[depth])!.push(path);
  }
  const isRare = ([value, own]: [string, string[][]]) =>
    own.length < RARE * paths.length || own.length === 1 || /[\s*]/.test(value);
  const rare = [...byValue].filter(isRare);
  const others = rare.flatMap(([, own]) => own);
  const hasWildcard = rare.length >= TOO_MANY_TO_LEARN ||
    (rare.length >= MANY_VALUES && others.length < ENOUGH_TO_LEARN * rare.length);
  // A rare path under a wildcard, such as a scanner's probe, is left to be a kind of its own.
  const named = [...byValue].filter((entry) =>
    !(hasWildcard || isNeeded) ? !/[\s*]/.test(entry[0]) : !isRare(entry)
  );
  return [
    ...isNeeded && paths.some(({ length }) => length === depth) ? [prefix.join("/")] : [],
    ...named.flatMap(([value, own]) =>
      patternsFor(own, [...prefix, value], isNeeded || hasWildcard)
    ),
    ...hasWildcard ? patternsFor(others, [...prefix, "*"], true) : [],
  ];
}
