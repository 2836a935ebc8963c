// Reads a calendar from a source, in any form that a feed may have.

import type { Fault } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { renderMessage } from "../base/errors/message.ts";
import { resultOf } from "../base/task.ts";
import type { CalendarRow } from "../options/types.ts";
import { calendarRowOf, PLACES } from "./calendar_rows.ts";
import { FeedReader } from "./feed_reader.ts";
import { Intake } from "./intake.ts";
import type { Found } from "./source_reader.ts";
import type { Input } from "./read_feed.ts";
import { reportingTo } from "./reporter.ts";

const COLUMNS = "A calendar has the columns from, to and machines.";

/** Returns the rows, as the option `calendar` takes them. Throws `FeedError` or `BadOption`. */
export async function readCalendar(
  open: (intake: Intake) => Iterable<Input>,
  zone: string | undefined,
): Promise<CalendarRow[]> {
  const reader = new CalendarReader(zone);
  const intake = new Intake(reader, (feed) => feed);
  try {
    await resultOf(intake.read(open(intake)));
    return reader.rows;
  } catch (error) {
    // The ways out for a feed are options, which do not apply to the calendar.
    const fault = error instanceof FeedError && error.cause as Fault;
    if (fault && renderMessage(fault.hint, () => "\0").includes("\0")) {
      Object.assign(fault, { hint: COLUMNS, fix: {} });
    }
    throw error;
  }
}

class CalendarReader extends FeedReader {
  readonly rows: CalendarRow[] = [];

  constructor(zone: string | undefined) {
    super({ release: "from", deadline: "to", weight: "machines", zone }, {
      mode: {},
      reporting: reportingTo({}),
      logParts: undefined,
    });
  }

  override *jobsIn(findings: Iterable<Found>): Generator<never> {
    for (const found of findings) {
      if (!("verbatim" in found)) throw found;
      calendarRowOf(found.verbatim, this.notation);
      PLACES.set(found.verbatim as object, this.reporter.place);
      this.rows.push(found.verbatim as CalendarRow);
    }
    yield* [];
  }
}
