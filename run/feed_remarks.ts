// What there is to say of a feed once all of it has been read.

import { show } from "../core/text.ts";
import { doubtFeed } from "../feed/records/doubts.ts";
import type { WhereTest } from "../feed/records/where.ts";
import type { Census } from "../feed/scan/census.ts";
import { Fault } from "../model/fault.ts";
import { mentions, message, option } from "../model/message.ts";
import type { Settings } from "../model/settings.ts";
import { counted } from "../views/words.ts";
import type { Reporter } from "./reporter.ts";

export function tellOfFeed(
  settings: Settings,
  jobs: number,
  census: Census,
  where: WhereTest[],
  reporter: Reporter,
): void {
  const { passedOver, leftOut } = census;
  if (passedOver > 0) {
    reporter.note(
      `passed over ${counted(passedOver, "line")} that ${
        passedOver === 1 ? "is no request" : "are no requests"
      }`,
    );
  }
  for (const { field, hasSeenField } of jobs + leftOut > 0 ? where : []) {
    const isUnseen = typeof field === "string" && !hasSeenField && (jobs > 0 || where.length === 1);
    if (isUnseen) {
      reporter.warn(message`no record has the ${show(field)} field that ${option("where")} tests`);
    }
  }
  const doubts = jobs > 0
    ? doubtFeed(settings, jobs, census)
    : [whyEmpty(leftOut, reporter.firstFault)];
  for (const doubt of doubts) reporter.warn(doubt);
}

function whyEmpty(leftOut: number, skipped: Fault | undefined): Fault {
  if (skipped) {
    return new Fault(
      message`no jobs were read: ${skipped.problem}`,
      mentions(skipped.hint, "skipInvalid") ? "" : skipped.hint,
    );
  }
  return new Fault([
    "no jobs were read: ",
    leftOut > 0 ? message`no record passes ${option("where")}` : "the input is empty",
  ], "");
}
