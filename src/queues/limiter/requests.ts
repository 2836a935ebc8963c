// What a limiter in front of any kind of server makes of a request.

import { routeOf } from "../../base/kinds.ts";
import { parseRoute, ruleFor } from "../../base/routes.ts";
import { checkOptionTypes, type TaskOptions } from "./limiter_options.ts";

/**
 * What `Limiter.wrap` and `Limiter.middleware` tell their limiter of each request. What a function gives
 * overrules the request's route.
 *
 * @example
 * ```ts
 * import type { WrapOptions } from "@punctual/schedule/queue";
 *
 * const options: WrapOptions = {
 *   routes: ["/export/* within=5s"],
 *   weight: (request) => request.method === "POST" ? 5 : undefined,
 * };
 * ```
 */
export interface WrapOptions<Incoming = Request> {
  /** Requests of one kind are expected to take about as long. @default {the URL's route} */
  kind?: ((request: Incoming) => string | number | undefined) | undefined;
  /** What it is worth to be on time. @default {1} */
  weight?: ((request: Incoming) => number | undefined) | undefined;
  /** How soon it should be answered. @default {the limiter's} */
  within?: ((request: Incoming) => number | string | undefined) | undefined;
  /** Rules such as `"/export/* within=5s weight=3"`. URLs that match one are one kind, and the first match counts. */
  routes?: readonly string[] | undefined;
  /** A request that passes this takes no worker, and has no outcome. */
  bypass?: ((request: Incoming) => unknown) | undefined;
  /** Hold the worker until the response's body has been read or cancelled. Middleware always does. @default {false} */
  untilBodyEnds?: boolean | undefined;
}

/** As much of a limiter as a server needs. */
export interface Gate {
  run(
    task: (context: { readonly signal: AbortSignal }) => Promise<void>,
    options: TaskOptions,
  ): Promise<void>;
}

export const REFUSAL = {
  status: 503,
  headers: { "Retry-After": "1" },
  body: "Too busy. Try again soon.\n",
};

/** A task throws this to count as failed, though its response has gone out. */
export const SERVER_ERROR = Symbol("a status of 500 or more");

const TYPES: Record<keyof WrapOptions, string> = {
  kind: "function",
  weight: "function",
  within: "function",
  routes: "object",
  bypass: "function",
  untilBodyEnds: "boolean",
};

/** Gives the options of a request's task, or undefined if it bypasses the limiter. Throws a `TypeError` or a `RangeError`. */
export function describer<Incoming>(
  options: WrapOptions<Incoming>,
): (request: Incoming, url: string) => TaskOptions | undefined {
  checkOptionTypes(options, TYPES);
  const { kind, weight, within, routes = [], bypass } = options;
  const rules = routes.map(parseRoute);
  return (request, url) => {
    if (bypass?.(request)) return undefined;
    const rule = ruleFor(rules, url);
    return {
      kind: kind ? kind(request) ?? rule?.pattern : rule?.pattern ?? routeOf(url),
      weight: weight?.(request) ?? rule?.weight,
      within: within?.(request) ?? rule?.within,
    };
  };
}

/** Gives the request itself another signal. A copy would not be the server's own, and could not be upgraded. */
export function setSignal(request: object, signal: AbortSignal): void {
  Object.defineProperty(request, "signal", { value: signal, configurable: true, writable: true });
}
