// Gives the notes and warnings that are due once a whole feed has been read.

import { Fault } from "../../base/errors/fault.ts";
import { mentions, type Message, message, option } from "../../base/errors/message.ts";
import { show } from "../../base/text/escape.ts";
import { counted } from "../../base/text/numbers.ts";
import { listOf } from "../fields/missing_field.ts";
import type { WhereTest } from "../fields/where.ts";
import type { Reporter } from "../reporter.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "./input_stats.ts";
import { inputWarnings } from "./input_warnings.ts";

export function reportOnFeed(
  settings: InputSettings,
  stats: InputStats,
  tests: WhereTest[],
  reporter: Reporter,
): void {
  const { jobs, passedOver, leftOut } = stats;
  if (passedOver > 0) {
    reporter.note(
      `passed over ${counted(passedOver, "line")} that ${
        passedOver === 1 ? "is no request" : "are no requests"
      }`,
    );
  }
  const { weight, weightByWord } = settings;
  if (jobs > 0 && !weightByWord && /^(priority|prio|rank)$/i.test(String(weight))) {
    reporter.note(
      message`a greater ${
        String(weight)
      } counts for more: if 1 is the most urgent, say so with {weight} '${
        String(weight)
      }:1=9,2=3,*=1'`,
    );
  }
  const filters = tests.filter((test) => test.option === "where");
  for (const test of jobs > 0 ? tests : leftOut > 0 && filters.length === 1 ? filters : []) {
    const warning = testWarning(test);
    if (warning) reporter.warn(warning);
  }
  const warnings = jobs > 0
    ? inputWarnings(settings, stats)
    : [whyEmpty(leftOut, reporter.firstFault)];
  for (const warning of warnings) reporter.warn(warning);
}

/** For a test whose field no record has, or that makes no job required. */
function testWarning(test: WhereTest): Message | undefined {
  const { field, failedValues } = test;
  if (typeof field === "string" && !test.hasSeenField) {
    const found = listOf(test.firstFields ?? []);
    return message`no record has the ${show(field)} field that ${
      option(test.option)
    } tests (found: ${found})`;
  }
  if (test.option !== "required" || test.hasPassed) return undefined;
  if (typeof field !== "string") return message`no job passes {required}`;
  const values = failedValues.size > 0 ? `has ${listOf([...failedValues])}` : "is always empty";
  return message`no job passes {required} ${show(test.text)}: ${
    show(field)
  } ${values}. Letter case counts.`;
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
    leftOut > 0 ? message`no record passes {where}` : "the input is empty",
  ], "");
}
