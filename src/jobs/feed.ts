// The jobs that have been read, as everything after the readers sees them.

import type { Message } from "../base/errors/message.ts";
import type { FeedTable } from "./feed_table.ts";
import type { JobSettings } from "./settings.ts";
import type { Timebase } from "./timebase.ts";
import type { Timeline } from "./timeline.ts";

export interface Feed {
  readonly settings: JobSettings;
  readonly table: FeedTable;
  /** Known once there has been a job. */
  readonly timeline: Timeline;
  /** The records that were skipped. */
  readonly invalid: number;
  /** Counts the table's times in another tick. */
  useTimeline(timebase: Timebase): void;
  /** Tells the user of a reason to distrust the answer, or of something that was found or guessed. */
  warn(warning: Message): void;
  note(finding: Message): void;
}
