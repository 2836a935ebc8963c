// What every command is given: its own flags, its files, and the ways to the user.

import { countOf } from "../base/errors/bad_option.ts";
import { asFlag } from "../base/errors/message.ts";
import type { Reporting } from "../input/reporter.ts";
import type { Invocation } from "./arguments.ts";
import type { Outputs } from "./files/outputs.ts";
import type { Host } from "./host/host.ts";
import { wayOut } from "./messages.ts";
import type { Status } from "./status.ts";

export interface Session extends Invocation {
  /** It has no more cores than `--threads` allows. */
  readonly host: Host;
  /** The files that are read beside the feed's. */
  readonly otherInputs?: string[];
  readonly status: Status;
  readonly outputs: Outputs;
  readonly reporting: Reporting;
}

/** Takes the flags that all commands share. Throws `BadOption`. */
export function sessionOf(
  invocation: Invocation,
  host: Host,
  status: Status,
  outputs: Outputs,
): Session {
  const { quiet, threads, ...values } = invocation.values;
  const mostThreads = threads === undefined ? Infinity : countOf("threads", threads);
  status.quiet = quiet === true;
  return {
    ...invocation,
    values,
    host: { ...host, cores: () => Math.min(mostThreads, host.cores()) },
    status,
    outputs,
    reporting: {
      spelling: asFlag,
      wayOut: (fault) => wayOut(fault, host.args),
      onInvalid: (error) => status.skipped(error),
      onWarning: (message) => status.warn(message),
      onNote: (message) => status.note(message),
    },
  };
}
