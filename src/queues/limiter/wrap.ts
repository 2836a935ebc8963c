// Puts a limiter in front of a handler that takes a `Request` and gives a `Response`.

import { LateError } from "./late_error.ts";
import { checkOptionTypes } from "./limiter_options.ts";
import {
  describer,
  type Gate,
  REFUSAL,
  SERVER_ERROR,
  setSignal,
  type WrapOptions,
} from "./requests.ts";

export function wrapHandler<Rest extends unknown[]>(
  gate: Gate,
  cancels: boolean,
  handler: (request: Request, ...rest: Rest) => Response | Promise<Response>,
  options: WrapOptions,
): (request: Request, ...rest: Rest) => Promise<Response> {
  checkOptionTypes({ handler: handler ?? null }, { handler: "function" });
  const describe = describer(options);
  return async (request, ...rest) => {
    const told = describe(request, request.url);
    if (told === undefined) return await handler(request, ...rest);
    const { signal } = request;
    let own: { readonly signal: AbortSignal } | undefined;
    let answer: Response | undefined;
    // With `untilBodyEnds`, the response goes out while its task still runs.
    return await new Promise<Response>((respond, fail) => {
      gate.run(async (context) => {
        own = context;
        if (cancels) setSignal(request, AbortSignal.any([signal, context.signal]));
        answer = await handler(request, ...rest);
        // Bun's handlers give nothing after an upgrade, and no server reads the body for a HEAD.
        if (options.untilBodyEnds && answer?.body && request.method !== "HEAD") {
          await sendWatched(answer, signal, respond);
        }
        if (answer?.status >= 500) throw SERVER_ERROR;
      }, { ...told, signal }).then(() => respond(answer!), (error) => {
        const isGivenUp = own ? own.signal.aborted : error instanceof LateError || signal.aborted;
        if (error === SERVER_ERROR) respond(answer!);
        else if (isGivenUp) respond(new Response(REFUSAL.body, REFUSAL));
        else fail(error);
      });
    });
  };
}

/** Sends a copy of the response, and settles once its body has ended, has been cancelled, or has lost its client. */
function sendWatched(
  response: Response,
  client: AbortSignal,
  send: (response: Response) => void,
): Promise<void> {
  const reader = response.body!.getReader();
  return new Promise((resolve, reject) => {
    const leave = () => resolve();
    if (client.aborted) leave();
    client.addEventListener("abort", leave, { once: true });
    // It closes when it has been read to its end, and also when it is cancelled.
    reader.closed.then(resolve, reject).finally(() => client.removeEventListener("abort", leave));
    const body = new ReadableStream({
      async pull(controller) {
        const { done, value } = await reader.read();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => reader.cancel(reason),
    }, { highWaterMark: 0 });
    send(new Response(body, response));
  });
}
