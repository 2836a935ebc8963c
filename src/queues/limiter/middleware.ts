// Puts a limiter in front of the handlers of a Node server. It needs nothing of Node but these shapes.

import { LateError } from "./late_error.ts";
import {
  describer,
  type Gate,
  REFUSAL,
  SERVER_ERROR,
  setSignal,
  type WrapOptions,
} from "./requests.ts";

/** What emits `close` once it is over. */
interface Closable {
  readonly destroyed?: boolean;
  on(event: "close", listener: () => void): unknown;
  off(event: "close", listener: () => void): unknown;
}

interface NodeRequest {
  readonly url?: string | undefined;
  /** Express has the whole URL here, where a router has cut `url`. */
  readonly originalUrl?: string;
  readonly socket: Closable;
}

interface NodeResponse extends Closable {
  readonly statusCode: number;
  readonly headersSent: boolean;
  readonly writableEnded: boolean;
  /** Null while it waits behind another response on the same connection. */
  readonly socket: unknown;
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body: string): unknown;
}

/** An answer must go through this, to have the headers that plug-ins have set. */
interface FastifyReply {
  readonly raw: NodeResponse;
  code(status: number): FastifyReply;
  headers(headers: Record<string, string>): FastifyReply;
  send(body: string): unknown;
}

export function middlewareOf(
  gate: Gate,
  cancels: boolean,
  options: WrapOptions<NodeRequest>,
): (
  request: NodeRequest | { readonly raw: NodeRequest },
  response: NodeResponse | FastifyReply,
  next: (error?: never) => unknown,
) => void {
  const describe = describer(options);
  return (given, answer, next) => {
    const request = "raw" in given && "raw" in answer ? given.raw : given as NodeRequest;
    const response = request === given ? answer as NodeResponse : (answer as FastifyReply).raw;
    const told = describe(given as NodeRequest, request.originalUrl ?? request.url ?? "");
    if (told === undefined) return void next();
    const client = new AbortController();
    const closed = untilClosed(request, response).then(() => {
      if (!response.writableEnded) client.abort();
    });
    let hasBegun = false;
    gate.run(async (context) => {
      hasBegun = true;
      if (cancels) setSignal(given, context.signal);
      // Something else, such as a timeout, may have answered while it waited.
      if (!response.writableEnded) next();
      await closed;
      if (response.statusCode >= 500) throw SERVER_ERROR;
    }, { ...told, signal: client.signal }).catch((error) => {
      if (error === SERVER_ERROR || error === client.signal.reason) return;
      if (hasBegun) throw error;
      if (!(error instanceof LateError)) return void next(error as never);
      if (response.headersSent) return;
      if (request !== given) {
        return void (answer as FastifyReply).code(REFUSAL.status).headers(REFUSAL.headers).send(
          REFUSAL.body,
        );
      }
      response.writeHead(REFUSAL.status, REFUSAL.headers);
      response.end(REFUSAL.body);
    });
  };
}

function untilClosed({ socket }: NodeRequest, response: NodeResponse): Promise<void> {
  // The client may have left during earlier middleware.
  if (response.destroyed || socket.destroyed) return Promise.resolve();
  // A pipelined response does not hear that its connection has closed.
  const emitters = response.socket ? [response] : [response, socket];
  return new Promise((resolve) => {
    const onClose = () => {
      for (const emitter of emitters) emitter.off("close", onClose);
      resolve();
    };
    for (const emitter of emitters) emitter.on("close", onClose);
  });
}
