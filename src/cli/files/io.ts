// Reads and writes that wait for a busy pipe, and name the file when they fail.

import type { Writer } from "../host/host.ts";

/** How long to wait for a non-blocking pipe that is not ready, in milliseconds. */
export const RETRY_DELAY = 1;

/** An input or output that failed, with what was being done to it. */
export class IoFailure {
  readonly action: "read" | "write";
  readonly name: string;
  readonly error: unknown;

  constructor(action: "read" | "write", name: string, error: unknown) {
    this.action = action;
    this.name = name;
    this.error = error;
  }

  get isClosedPipe(): boolean {
    return this.action === "write" && ["EPIPE", "ECONNRESET"].includes(codeOf(this.error));
  }
}

/** Runs `work`, and names the file if it fails. */
export function attempt<Result>(
  action: "read" | "write",
  name: string,
  work: () => Result,
): Result {
  try {
    return work();
  } catch (error) {
    throw new IoFailure(action, name, error);
  }
}

/** Writes every byte, and waits for a non-blocking pipe as for any other. */
export function writeAll(writer: Writer, name: string, bytes: Uint8Array): void {
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writer.writeSync(bytes));
    } catch (error) {
      throwUnlessBusy(new IoFailure("write", name, error));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_DELAY);
    }
  }
}

export function throwUnlessBusy(failure: IoFailure): void {
  if (!["EAGAIN", "EINTR"].includes(codeOf(failure.error))) throw failure;
}

/** The POSIX name of an error. Deno gives some only as the name of their class. */
export function codeOf(error: unknown): string {
  const { code, name = "" } = Object(error) as { code?: string; name?: string };
  return code ?? { BrokenPipe: "EPIPE", WouldBlock: "EAGAIN", Interrupted: "EINTR" }[name] ?? name;
}
