// Gives the notes and warnings that are due once a whole feed has been read.

import { Fault, withFix } from "../../base/errors/fault.ts";
import { mentions, type Message, message, option } from "../../base/errors/message.ts";
import { show } from "../../base/text/escape.ts";
import { counted } from "../../base/text/numbers.ts";
import { offerLength } from "../../jobs/settings.ts";
import { listOf } from "../fields/missing_field.ts";
import type { WhereTest } from "../fields/where.ts";
import type { Reporter } from "../reporter.ts";
import type { InputSettings } from "../settings.ts";
import type { InputStats } from "./input_stats.ts";

/** Rounding to the grid gets a warning if it takes more than this share of the windows. */
const REAL_LOSS = 0.125;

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

/** What looks wrong with a whole feed that has jobs. */
function* inputWarnings(settings: InputSettings, stats: InputStats): Generator<Fault> {
  const { release, deadline, weight } = settings;
  const { jobs } = stats;
  if (typeof release === "string" && release !== "release" && stats.released === 0) {
    yield new Fault(
      `no job has a ${show(release)} field, so all were free to begin at the start`,
      "",
    );
  }
  if (typeof weight === "string" && weight !== "weight" && stats.weighed === 0) {
    yield new Fault(
      `no job has a ${show(weight)} field, so all have the default weight`,
      message`Check the name after {weight}.`,
    );
  }
  const defaults = [
    ["deadline", deadline, stats.withoutDeadline],
    ["length", settings.length?.field, stats.withoutLength],
  ] as const;
  for (const [name, field, lacking] of defaults) {
    if (typeof field !== "string" || field === name || lacking < jobs) continue;
    yield new Fault(`no job has a ${show(field)}, so all have the default ${name}`, "");
  }
  const by = settings.by?.field;
  if (typeof by === "string" && !settings.log && stats.kinds.join() === "") {
    yield new Fault(
      `no job has a ${show(by)} field, so all are of one kind`,
      message`Check the name after {by}.`,
    );
  }
  if (stats.backwards > jobs / 2 && jobs > 2) {
    const problem = "most deadlines come before their releases";
    yield typeof deadline === "string"
      ? withFix(
        new Fault(problem, "If they count from the release, use:"),
        { within: deadline, deadline: undefined },
      )
      : new Fault(problem, message`If they count from the release, use {within}.`);
  } else if (stats.tooLong >= 0.9 * jobs && jobs > 2 && !settings.servedBy) {
    yield new Fault(
      "nearly all jobs are longer than their own windows",
      message`Check the unit of {length}, and that {start} is before the deadlines.`,
    );
  }
  const lost = stats.lostToGrid / jobs;
  if (lost > REAL_LOSS && !settings.length && !settings.continuous && settings.stages === 1) {
    const problem = `jobs start only at whole slots, which takes ${
      Math.round(100 * lost)
    }% off the average window`;
    yield offerLength(new Fault(problem, ""), settings);
  }
}
