// What became of a request: its HTTP status, or one of the codes here for what HTTP has no status for.

export const OK = 200;
/** It began, and the log has no answer for it. */
export const NO_ANSWER = 1;
/** It ran, and threw or failed an assertion. */
export const THREW = 2;
/** A limiter never started it. */
export const NOT_STARTED = 3;
/** It is a part of a request, or a sum of several. */
export const PART = 4;
/** One of these is added to the status where Istio says whether a call left its pod, or came to it. */
export const OUTBOUND = 1000;
export const INBOUND = 2 * OUTBOUND;
/** It opened a WebSocket, so its duration is that of the connection. */
export const UPGRADE = 101;

/** A refused request took no worker. Whether an abandoned one went on being worked on, no log shows. */
export type Failure = "refused" | "abandoned" | "error";

const REFUSED = [NOT_STARTED, 429, 503];
/** The client left, or a timer ran out. 460 is what a load balancer of AWS has for nginx's 499. */
const ABANDONED = [NO_ANSWER, 408, 460, 499, 504];

export function failureOf(status: number): Failure | undefined {
  if (status >= OK && status < 408) return undefined;
  if (REFUSED.includes(status)) return "refused";
  if (ABANDONED.includes(status)) return "abandoned";
  return status >= 500 || status === THREW ? "error" : undefined;
}

/** The code for a field's value. A server that sent no status logs 0, -1, a dash or nothing. */
export function statusOf(value: unknown): number {
  const code = Number(value);
  if (code > 0) return Math.floor(code);
  if (code <= 0 || value === undefined || value === "-") return NO_ANSWER;
  return value === "fail" ? THREW : OK;
}
