// Reads a calendar from a source, in any form that a feed may have.

import type { Fault } from "../base/errors/fault.ts";
import { FeedError } from "../base/errors/feed_error.ts";
import { renderMessage } from "../base/errors/message.ts";
import { resultOf } from "../base/task.ts";
import type { TimestampReader } from "../base/time/timestamp_reader.ts";
import type { CalendarRow } from "../jobs/options.ts";
import { calendarRowOf, PLACES, stampsIn } from "./calendar_rows.ts";
import { FeedReader } from "./feed_reader.ts";
import type { ParsedRecord } from "./json/parse_record.ts";
import { type Input, readFeed } from "./read_feed.ts";
import { reportingTo } from "./reporter.ts";

const COLUMNS = "A calendar has the columns from, to and machines.";

/** Returns the rows, as the option `calendar` takes them. Throws `FeedError` or `BadOption`. */
export async function readCalendar(
  open: (reader: FeedReader<never>) => Iterable<Input>,
  zone: string | undefined,
): Promise<CalendarRow[]> {
  const reader = new CalendarReader(stampsIn(zone));
  try {
    await resultOf(readFeed(reader, open(reader)));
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

class CalendarReader extends FeedReader<never> {
  readonly rows: CalendarRow[] = [];
  readonly #stamps: TimestampReader;

  constructor(stamps: TimestampReader) {
    super({ release: "from", deadline: "to", weight: "machines" }, {
      rules: {},
      reporting: reportingTo({}),
      logParts: undefined,
      consumerOf: (feed) => feed,
    });
    this.#stamps = stamps;
  }

  override addRecord({ verbatim }: ParsedRecord): boolean {
    try {
      calendarRowOf(verbatim, this.#stamps);
    } catch (error) {
      throw this.reporter.explain(error);
    }
    PLACES.set(verbatim as object, this.reporter.place);
    this.rows.push(verbatim as CalendarRow);
    return true;
  }
}
