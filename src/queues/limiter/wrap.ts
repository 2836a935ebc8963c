// Puts a limiter in front of a handler that takes a `Request` and gives a `Response`.

import { routeOf } from "../../base/kinds.ts";
import { show } from "../../base/text/escape.ts";
import { LateError } from "./late_error.ts";
import type { TaskOptions } from "./limiter_options.ts";

/**
 * What `Limiter.wrap` tells its limiter of each request.
 *
 * @example
 * ```ts
 * import type { WrapOptions } from "@punctual/schedule/queue";
 *
 * const options: WrapOptions = { weight: (request) => request.method === "POST" ? 5 : 1 };
 * ```
 */
export interface WrapOptions {
  /** Requests of one kind are expected to take about as long. @default {the URL's route} */
  kind?: ((request: Request) => string | number | undefined) | undefined;
  /** What it is worth to be on time. @default {1} */
  weight?: ((request: Request) => number | undefined) | undefined;
  /** How soon it should be answered, in milliseconds. @default {the limiter's} */
  within?: ((request: Request) => number | undefined) | undefined;
}

type Stoppable = { readonly signal: AbortSignal };
type Run = (
  task: (context: Stoppable) => Response | Promise<Response>,
  options: TaskOptions,
) => Promise<Response>;

/** If `cancels`, the handler gets a copy of the request whose signal also aborts at the deadline. */
export function wrapHandler<Rest extends unknown[]>(
  run: Run,
  cancels: boolean,
  handler: (request: Request, ...rest: Rest) => Response | Promise<Response>,
  options: WrapOptions,
): (request: Request, ...rest: Rest) => Promise<Response> {
  for (const [name, value] of Object.entries({ handler, ...options })) {
    if (!["handler", "kind", "weight", "within"].includes(name)) {
      throw new TypeError(`unknown option ${show(name)}`);
    }
    if (typeof value === "function" || (value === undefined && name !== "handler")) continue;
    throw new TypeError(`\`${name}\` must be a function of the request, not ${show(value)}`);
  }
  const { kind = (request) => routeOf(request.url), weight, within } = options;
  return async (request, ...rest) => {
    const { signal } = request;
    const told = {
      kind: kind(request),
      weight: weight?.(request),
      within: within?.(request),
      signal,
    };
    let own: Stoppable | undefined;
    try {
      return await run((context) => {
        own = context;
        return handler(
          cancels ? new Request(request, { signal: context.signal }) : request,
          ...rest,
        );
      }, told);
    } catch (error) {
      const isGivenUp = own ? own.signal.aborted : error instanceof LateError || signal.aborted;
      if (!isGivenUp) throw error;
      return new Response("Too busy. Try again soon.\n", {
        status: 503,
        headers: { "Retry-After": "1" },
      });
    }
  };
}
