// What every command is given: its own flags, its files, and the ways to the user.

import { BadOption, countOf } from "../base/errors/bad_option.ts";
import { asFlag } from "../base/errors/message.ts";
import { escapeControls } from "../base/text/escape.ts";
import type { Reporting } from "../input/reporter.ts";
import type { Invocation } from "./arguments.ts";
import { inputsOf, isStandardInput } from "./files/inputs.ts";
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

/** The session with the rows of `--calendar` in place of its file's name. */
export async function withCalendar(session: Session): Promise<Session> {
  const { calendar: path, zone } = session.values as { calendar?: string; zone?: string };
  if (path === undefined) return session;
  if (isStandardInput(path) && session.files.some(isStandardInput)) {
    throw new BadOption("only one of the feed and --calendar can be standard input");
  }
  const { readCalendar } = await import("../input/calendar_reader.ts");
  const calendar = await readCalendar((intake) => inputsOf([path], session, intake), zone);
  if (calendar.length === 0) {
    session.status.warn(`the calendar ${escapeControls(path)} has no rows`);
  }
  return { ...session, values: { ...session.values, calendar }, otherInputs: [path] };
}
