// Reads the files that options name, and puts what they hold in place of their names. It is loaded only then.

import { BadOption } from "../base/errors/bad_option.ts";
import { escapeControls, show } from "../base/text/escape.ts";
import { FeedReader } from "../input/feed_reader.ts";
import { Intake } from "../input/intake.ts";
import { type InputSettings, inputSettingsOf } from "../input/settings.ts";
import { CALENDAR, calendarIn } from "../input/side/calendar_file.ts";
import { explainAt, hasColumns, SideFile, type SideKind } from "../input/side/side_file.ts";
import { fatalFault } from "../base/errors/fault.ts";
import type { Input } from "../input/read_feed.ts";
import { EarlierPlan } from "../jobs/earlier_plan.ts";
import { listIn, MACHINES_HINT, type NamedMachine, rosterOf } from "../machines/roster.ts";
import { type Option, OPTIONS } from "../options/table.ts";
import { inputsOf, isStandardInput } from "./files/inputs.ts";
import type { Session } from "./session.ts";

type SideFlags = { machines?: number | string; calendar?: string[]; from?: string };

const MACHINES: SideKind = {
  noun: "list of machines",
  hint: MACHINES_HINT,
  suits: [
    (rows) =>
      hasColumns(rows, "machine") && !hasColumns(rows, "from") && !hasColumns(rows, "start"),
  ],
};

/** Throws `BadOption` or `FeedError`. */
export async function withSideInputs(session: Session): Promise<Session> {
  const { values, files, status } = session;
  const { machines, calendar: calendars = [], from } = values as SideFlags;
  const isFile = typeof machines === "string" &&
    (session.host.isFile(machines) || /^-$|^[^,]*[./][^,]*$/.test(machines));
  if (typeof machines === "string" && !isFile && !machines.includes(",")) {
    throw new BadOption(
      `--machines must be a number, names with commas between them, or a file, not ${
        show(machines)
      }`,
    );
  }
  const paths = [...calendars, ...isFile ? [machines] : [], ...from ? [from] : []];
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
  const filled = { ...values };
  if (calendars.length > 0) filled.calendar = calendar.flat();
  if (isFile) filled.machines = await rosterIn(await read(machines, MACHINES, session, settings));
  else if (typeof machines === "string") filled.machines = listIn(machines, /,/);
  if (from) filled.from = new EarlierPlan(inputAt(from, session).source, from);
  return { ...session, values: filled, otherInputs: paths };
}

/** Throws `FeedError`. */
async function rosterIn(file: SideFile): Promise<NamedMachine[]> {
  const records = await file.records("machine");
  if (records.length === 0) {
    throw explainAt(fatalFault("the file has no machines", MACHINES_HINT), {
      source: file.name,
      line: 1,
    });
  }
  return rosterOf(
    records.map(({ record }) => record),
    (fault, index) => explainAt(fault, records[index]),
  );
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
  const { files, status } = session;
  const file = await SideFile.read(inputAt(path, session), kind, {
    settings,
    isSameFile: files.includes(path),
  });
  if (file.sheet !== undefined) status.note(`the ${kind.noun} is the sheet ${show(file.sheet)}`);
  return file;
}

function inputAt(path: string, session: Session): Input {
  const reader = new FeedReader({}, {
    mode: {},
    reporting: session.reporting,
    logParts: undefined,
  });
  const [input] = inputsOf([path], session, new Intake(reader, (feed) => feed), {
    mayShare: () => false,
  });
  return input;
}
