// The options of `advise`, and the settings that follow from them.

import * as logParts from "../input/log_parts.ts";
import { compare, type Decimal, ONE, parseDecimal, shift, ZERO } from "../base/decimal.ts";
import { checkTypes, mustBe, oneOf } from "../base/errors/bad_option.ts";
import { parseRoute, ROUTE_GRAMMAR, type RouteRule } from "../base/routes.ts";
import { FeedReader } from "../input/feed_reader.ts";
import type { HeldFeed } from "../input/held_feed.ts";
import { Intake } from "../input/intake.ts";
import type { Reporting } from "../input/reporter.ts";
import type { FeedOptions } from "../options/types.ts";
import type { QueueSettings } from "../simulate/problem.ts";

/**
 * The options of `advise`. `format` and `servedBy` default to `"auto"`, and `blind` to `true`.
 * `machines` defaults to the workers that served the log, or else to what `fifo` needs.
 *
 * @example
 * ```ts
 * import type { AdviceOptions } from "@punctual/schedule";
 *
 * const options: AdviceOptions = { within: "1s", goal: "99.9%", load: 2 };
 * ```
 */
export interface AdviceOptions<Job = unknown> extends
  Omit<
    FeedOptions<Job>,
    | "policy"
    | "slot"
    | "stages"
    | "horizon"
    | "continuous"
    | "onLate"
    | "hours"
    | "calendar"
    | "pause"
    | "required"
  > {
  /** The share to have on time, of the weight that fits its own window: `"99.9%"` or `0.999`. @default {"99%"} */
  goal?: string | number | undefined;
  /** What if so many times the traffic came? @default {1} */
  load?: number | undefined;
  /** Rules such as `"/export/* within=5s weight=3"`. URLs that match one are one kind, and the first match counts. */
  route?: string | readonly string[] | undefined;
  /** The field that tells the service's instances apart. @default {the log's own} */
  instance?: string | ((job: Job) => unknown) | undefined;
  /** With `"haproxy"`, the advice also has HAProxy's configuration. @default {"haproxy" for HAProxy's log} */
  for?: "js" | "haproxy" | undefined;
}

export interface AdviceSettings extends QueueSettings {
  /** The share to have on time, of the weight that fits its own window. */
  readonly goal: Decimal;
  /** How many times the traffic. */
  readonly load: number;
  /** The fleet on which to compare the queues, if the user has named one. */
  readonly machines: number | undefined;
  readonly routes: RouteRule[];
  readonly for: "js" | "haproxy" | undefined;
  /** What will be shown, so that nothing else is worked out. With "all", that is the page and the summary. */
  readonly detail: "page" | "summary" | "all" | "report";
}

/** A pattern with such a segment needs the ids that a route leaves out. */
const NAMES_AN_ID = /\/[*a-f-]*\d[\d*a-f-]*(\/|$)/i;

/** The reader of a log, which keeps all its requests, and the adviser's own settings. Throws `BadOption`. */
export function prepareAdvice(
  { goal = "99%", load = 1, route = [], instance, for: target, ...given }: AdviceOptions<never>,
  reporting: Reporting,
  detail: AdviceSettings["detail"] = "summary",
): { intake: Intake<HeldFeed>; settings: AdviceSettings } {
  checkTypes({ goal, load, instance }, {
    goal: "string or number",
    load: "number",
    instance: "string or function",
  });
  const routes = [route].flat().map(ruleOf);
  if (!(load >= 0.001 && load <= 1e6)) throw mustBe("load", "a factor from 0.001 to 1000000", load);
  const {
    format = "auto",
    servedBy = given.release === false ? "none" : "auto",
    blind = true,
    cancel = false,
  } = given;
  const reader = new FeedReader({ ...given, format, servedBy, blind }, {
    mode: {
      advise: true,
      outcomes: { instance, keepsUrls: routes.some(({ pattern }) => NAMES_AN_ID.test(pattern)) },
    },
    reporting,
    logParts,
  });
  const { machines } = given;
  const language = target === undefined
    ? undefined
    : oneOf("for", target, ["js", "haproxy"] as const);
  return {
    intake: new Intake(reader, (feed) => feed),
    settings: { goal: shareIn(goal), load, machines, blind, cancel, routes, for: language, detail },
  };
}

function ruleOf(text: string): RouteRule {
  checkTypes({ route: text ?? null }, { route: "string" });
  try {
    return parseRoute(text);
  } catch {
    throw mustBe("route", ROUTE_GRAMMAR, text);
  }
}

/** A bare number up to 1 is a share, and any other a percentage. */
function shareIn(goal: string | number): Decimal {
  const text = String(goal);
  const number = parseDecimal(text.replace(/%$/, "")) ?? ZERO;
  const share = text.endsWith("%") || compare(number, ONE) > 0 ? shift(number, -2) : number;
  if (share.units > 0n && compare(share, ONE) <= 0) return share;
  throw mustBe("goal", "a share above 0 and up to 100%, such as 99.9%", goal);
}
