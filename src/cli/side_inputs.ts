// Reads the files that options name, and puts what they hold in place of their names. It is loaded only then.

import { BadOption } from "../base/errors/bad_option.ts";
import { escapeControls, show } from "../base/text/escape.ts";
import { FeedReader } from "../input/feed_reader.ts";
import { Intake } from "../input/intake.ts";
import { type InputSettings, inputSettingsOf } from "../input/settings.ts";
import { CALENDAR, calendarIn } from "../input/side/calendar_file.ts";
import { SideFile, type SideKind } from "../input/side/side_file.ts";
import { type Option, OPTIONS } from "../options/table.ts";
import { inputsOf, isStandardInput } from "./files/inputs.ts";
import type { Session } from "./session.ts";

/** Throws `BadOption` or `FeedError`. */
export async function withSideInputs(session: Session): Promise<Session> {
  const { values, files, status } = session;
  const calendars = values.calendar as string[];
  const paths = calendars;
  if ([...paths, ...new Set(files)].filter(isStandardInput).length > 1) {
    throw new BadOption("only one of the feed and the other files can be standard input");
  }
  const settings = feedSettingsOf(values);
  const calendar = [];
  for (const path of calendars) {
    const entries = await calendarIn(await read(path, CALENDAR, session, settings), settings);
    if (entries.length === 0) status.warn(`the calendar ${escapeControls(path)} has no rows`);
    calendar.push(entries);
  }
  return { ...session, values: { ...values, calendar: calendar.flat() }, otherInputs: paths };
}

/** The settings as far as they say how the feed is written. */
function feedSettingsOf(values: Record<string, unknown>): InputSettings {
  const isAboutText = ([name]: [string, unknown]) => {
    const { type, of }: Option = OPTIONS[name as keyof typeof OPTIONS];
    return type !== undefined && of === undefined;
  };
  return inputSettingsOf(Object.fromEntries(Object.entries(values).filter(isAboutText)), {});
}

async function read(
  path: string,
  kind: SideKind,
  session: Session,
  settings: InputSettings,
): Promise<SideFile> {
  const { files, status, reporting } = session;
  const idle = new Intake(
    new FeedReader({}, { mode: {}, reporting, logParts: undefined }),
    (feed) => feed,
  );
  const [input] = inputsOf([path], session, idle, { mayShare: () => false });
  const file = await SideFile.read(input, kind, { settings, isSameFile: files.includes(path) });
  if (file.sheet !== undefined) status.note(`the ${kind.noun} is the sheet ${show(file.sheet)}`);
  return file;
}
