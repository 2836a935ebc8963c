// Days, weeks and times of day, in seconds.

import { BadOption } from "../base/errors/bad_option.ts";
import { message, option, type OptionName } from "../base/errors/message.ts";
import { show } from "../base/text/escape.ts";

export const DAY = 86400;
export const WEEK = 7 * DAY;
/** The Unix epoch fell on a Thursday. */
export const FIRST_MONDAY = -3 * DAY;

/** Reads `17:00` or `17:00:30`, as seconds since midnight. Throws `BadOption`. */
export function parseTimeOfDay(name: OptionName, text: string): number {
  const [, hour, minute, second = 0] = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(text.trim()) ?? [];
  const seconds = 3600 * Number(hour) + 60 * Number(minute) + Number(second);
  if (seconds <= DAY) return seconds;
  throw new BadOption(
    message`${option(name)} has ${show(text)}, which is no time of day from 00:00 to 24:00`,
  );
}
