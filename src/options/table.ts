// The one table of options. The library's checks, the command's parser, its help and its completions all
// come from it. `types.ts` has the same options as the library's users see them.

import { type Message, message } from "../base/errors/message.ts";
import { parseTimeOfDay } from "../time/clock.ts";
import type { FeedOptions } from "./types.ts";
import * as read from "./values.ts";

/** `schedule` is what a command line without one of the other words asks for. */
export type CommandName = "schedule" | "capacity" | "verify" | "advise";

/** What an entry point asks for, beside the caller's options. */
export interface Mode {
  /** Totals for each number of machines up to the option `upTo`. */
  readonly capacity?: boolean;
  readonly compare?: boolean;
  /** Judge each job as it is added, not in batches, so that `Scheduler.add` can return the late job. */
  readonly eager?: boolean;
  /** The prices will be printed, or why each late job is late. */
  readonly prices?: boolean;
  readonly why?: boolean;
  readonly changes?: boolean;
  readonly verify?: boolean;
  readonly advise?: boolean;
  /** Some machine has hours or rows of its own, which shows only once those are read. */
  readonly ownTimes?: boolean;
}

/** `hasLength` also holds while a log's format may yet supply one. */
export type Choices = FeedOptions<never> & Mode & { hasLength?: boolean; logsDuration?: boolean };

/** What an option, or a mode, asks of the others. */
export interface Demands {
  /** Those that it cannot go with, and why; and when, if not always. */
  readonly clashes?: Record<string, Message | { why: Message; when(given: Choices): boolean }>;
  /** What it lacks among the options given, if anything. */
  needs?(given: Choices): Message | false | undefined;
}

export interface Option extends Demands {
  /** What the help calls its value: `N` and `W` are numbers, and `...` may be repeated. A switch has none. */
  readonly value?: string;
  readonly short?: string;
  /** Its line in the help, or the values that it may have. Without one, it is no flag. */
  readonly help?: string | string[];
  readonly helpFor?: Partial<Record<CommandName, string | string[]>>;
  /** The commands that take it, if not all do. */
  readonly of?: CommandName[];
  /** The types that it may have in `FeedOptions`. Without any, it is not one of those. */
  readonly type?: string;
  /** Checks a value that was given, and returns the setting of the same name. Throws `BadOption`. */
  read?(name: string, value: never, options: FeedOptions<never>): unknown;
}

const FIELD = "string or function";
const AMOUNT = "number or bigint or string";
const TESTS = "string or function or object";

const SOLVING: CommandName[] = ["schedule", "capacity"];
const ON_SLOTS: CommandName[] = [...SOLVING, "verify"];
const REPLAYING: CommandName[] = [...SOLVING, "advise"];
const PLANNING: CommandName[] = ["schedule", "verify"];

const USE_LENGTH = message`for starts at any time, use {length}`;
const NO_QUEUES = {
  policy: "it is for planning, and no queue knows of it",
  compare: "it is for planning, and no queue knows of it",
};
const STOPPING = {
  ...NO_QUEUES,
  stages: {
    why: "the stages of a flow shop never stop",
    when: ({ stages }: Choices) => stages !== 1,
  },
  continuous: USE_LENGTH,
};
const DIFFERING = {
  ...STOPPING,
  capacity: "it adds machines that are alike",
  horizon: "where machines differ, no job is certain until the end",
  advise: "its workers are alike",
};
const ONE_PLAN = {
  ...NO_QUEUES,
  capacity: "that gives only totals",
  horizon: "it needs the whole timetable",
  continuous: USE_LENGTH,
};
const PRICING = {
  policy: "a queue has no prices",
  compare: "a queue has no prices",
  capacity: "prices are for one number of machines",
  continuous: message`for prices off the grid, use {length}`,
  horizon: "prices need every accepted job at the end",
};

function needsLength({ hasLength }: Choices): Message | false {
  return !hasLength && message`{length}: on the grid, a job takes one slot`;
}

function needsQueue({ policy, compare, advise, hasLength }: Choices): Message | undefined {
  if (!policy && !compare && !advise) return message`a queue: add {policy} or {compare}`;
  if (!hasLength) return message`{length}: on the grid, every queue knows how long a job takes`;
}

export const MODES: Record<string, Demands & { readonly name: Message }> = {
  capacity: {
    name: "capacity",
    clashes: {
      machines: message`{upTo} gives the machine counts`,
      horizon: "the curve needs every accepted job at the end",
      continuous: "that is solved for one machine",
      required: "too few machines would have no timetable",
    },
  },
  eager: {
    name: "Scheduler",
    clashes: {
      spread: { why: "it needs all the jobs that share a time", when: ({ length }) => !length },
      horizon: {
        why: "with lengths, each answer is worked out afresh",
        when: ({ length }) => !!length,
      },
      policy: "for a live queue, use DeadlineQueue",
    },
  },
  changes: {
    name: message`{emit} changes`,
    needs: ({ from }) => from === undefined && message`{from}, the plan that has changed`,
  },
  ownTimes: { name: "a machine with hours or rows of its own", clashes: DIFFERING },
  why: { name: message`{emit} why`, clashes: PRICING },
  advise: {
    name: "advise",
    needs: ({ hasLength }) => !hasLength && message`{length}: how long each request takes`,
  },
};

const FIELDS = {
  deadline: { value: "F", help: "when it must be done (default: deadline)", type: FIELD },
  release: {
    value: "F",
    help: "when it arrives, if it says (default: release)",
    type: `${FIELD} or boolean`,
  },
  end: {
    value: "F",
    help: "when it ended, for logs that have no arrival time",
    type: FIELD,
    clashes: {
      release: "the release is the end less the length",
      noRelease: "it gives the release",
    },
    needs: ({ hasLength, logsDuration }) =>
      !hasLength && !logsDuration && message`{length}: the release is the end less the length`,
  },
  noRelease: { help: "ignore arrivals: all are there from the start" },
  within: {
    value: "X",
    help: "it is due X after it arrives: 5s, limit, limit:ms",
    type: `${AMOUNT} or function`,
    read: read.limit,
    clashes: { deadline: "each gives the deadline", noRelease: "it counts from the release" },
  },
  weight: {
    value: "F",
    help: "what it is worth (default: weight), or Priority:High=8,*=1",
    type: FIELD,
    read: read.weighing,
  },
  defaultWeight: {
    value: "W",
    help: "the weight of a record that has none",
    type: "number",
    read: read.weight,
  },
  defaultDeadline: {
    value: "T",
    help: "the deadline of a record that has none, or none",
    type: `${AMOUNT} or object`,
    clashes: { within: "no deadline is read" },
  },
  defaultLength: {
    value: "D",
    help: "the length of a record that has none",
    type: AMOUNT,
    read: read.work,
    needs: needsLength,
  },
  unweighted: {
    help: "every record weighs 1",
    type: "boolean",
    clashes: { weight: "no weight is read", defaultWeight: "every job weighs 1" },
  },
  timeUnit: { value: "U", help: ["s", "ms", "us", "ns"], type: "string", read: read.timeUnit },
  zone: {
    value: "NAME",
    help: "the zone of times with no offset: Europe/Berlin",
    type: "string",
    read: read.zone,
  },
  dueBy: {
    value: "TIME",
    help: "the time of a deadline that is a date alone: 17:00",
    type: "string",
    read: parseTimeOfDay,
    clashes: { within: "no deadline is read" },
  },
  locale: {
    value: "TAG",
    help: "how dates and amounts are written: de-DE, en-US",
    type: "string",
    read: read.locale,
  },
  workday: {
    value: "D",
    help: "what 1d of a length is; 1w is five of those",
    type: "string",
    read: read.workday,
    needs: needsLength,
  },
  sheet: {
    value: "NAME",
    help: "a workbook's sheet (default: the first with the columns)",
    type: "string",
    read: read.text,
  },
  id: {
    value: "F",
    help: "what names it (default: id, or the first column)",
    type: FIELD,
    read: read.field,
  },
} satisfies Record<string, Option>;

const LOGS = {
  format: {
    value: "NAME",
    help: "auto, nginx, apache, haproxy, caddy..., or a log_format",
    type: "string",
    read: read.text,
  },
  servedBy: {
    value: "WHO",
    help: "take out the wait for so many workers, or auto",
    type: "number or string",
    read: read.servedBy,
    clashes: {
      noRelease: "waiting counts from the release",
      horizon: {
        why: "finding the workers takes the whole feed; give their number",
        when: ({ servedBy }) => servedBy === "auto",
      },
    },
    needs: ({ servedBy, hasLength }) =>
      servedBy !== "none" && !hasLength && message`{length}, from which it takes the waiting out`,
  },
  spread: {
    value: "D",
    help: "times were cut to D: spread the records that share one",
    type: AMOUNT,
    read: read.spread,
    clashes: { noRelease: "it is about releases" },
  },
  where: {
    value: "TEST...",
    help: "only these records: status<500, url!~^/health",
    type: TESTS,
    read: read.tests,
  },
} satisfies Record<string, Option>;

const WORK = {
  machines: {
    value: "N",
    short: "m",
    help: "how many (default: 1), their names as Ana,Bo, or a file",
    helpFor: { advise: "the workers to try (default: those in the log)" },
    of: [...PLANNING, "advise"],
    type: "number or object",
    read: read.machines,
  },
  on: {
    value: "F",
    help: "the machines that a job can use, or what they must do",
    of: PLANNING,
    type: FIELD,
    read: read.field,
    clashes: DIFFERING,
  },
  upTo: { value: "N", help: "the most machines to try", of: ["capacity"] },
  length: {
    value: "X",
    help: "how long each takes: 50ms, took:ms, began..ended",
    type: `${AMOUNT} or function`,
    read: read.length,
    clashes: {
      slot: "each says how long a job takes",
      stages: "a flow shop is solved on the grid",
      continuous: message`with {length}, jobs already start at any time`,
    },
  },
  slot: {
    value: "D",
    help: "each takes one slot of D, on a grid (default: 1)",
    of: ON_SLOTS,
    type: AMOUNT,
    read: read.amount,
  },
  start: {
    value: "T",
    help: "when work begins: number, timestamp or now (default: 0)",
    type: `${AMOUNT} or object`,
  },
  stages: {
    value: "N",
    help: "each job passes N stages in a row, one slot each",
    of: ON_SLOTS,
    type: "number",
    read: read.count,
  },
  continuous: {
    help: "slots may begin at any time; for one machine",
    of: PLANNING,
    type: "boolean",
    clashes: {
      horizon: "no job is certain until the end",
      machines: { why: "it is solved for one machine", when: ({ machines }) => machines! > 1 },
    },
  },
} satisfies Record<string, Option>;

const PLANS = {
  hours: {
    value: "SPAN...",
    help: "'Mon-Fri 06:00-22:00'; end it with =N for N machines",
    of: ON_SLOTS,
    type: "string or object",
    clashes: STOPPING,
  },
  calendar: {
    value: "FILE...",
    help: "holidays and overtime: dates, rows of from and to, or .ics",
    of: ON_SLOTS,
    type: "string or object",
    clashes: STOPPING,
  },
  pause: {
    help: "a job may stop when work ends, and go on later",
    of: ON_SLOTS,
    type: "boolean",
    needs: needsLength,
  },
  required: {
    value: "TEST...",
    help: "these jobs must be on time: contract=yes",
    of: PLANNING,
    type: TESTS,
    read: read.tests,
    clashes: { ...NO_QUEUES, continuous: USE_LENGTH },
  },
  from: {
    value: "FILE",
    help: "an earlier plan: running jobs go on, and little else moves",
    of: PLANNING,
    type: "string or object",
    read: read.earlierPlan,
    clashes: ONE_PLAN,
    needs: (given) =>
      needsLength(given) || (given.start === undefined && message`{start}, which is now`),
  },
  changeCost: {
    value: "W",
    help: "what it costs to move or drop a job of that plan",
    of: PLANNING,
    type: "number",
    read: read.weight,
    needs: ({ from }) => from === undefined && message`{from}, the plan that may change`,
  },
  finishLate: {
    help: "give the late jobs runs too, in the time that is left",
    of: PLANNING,
    type: "boolean",
    clashes: ONE_PLAN,
  },
} satisfies Record<string, Option>;

const QUEUES = {
  policy: {
    value: "P",
    help: ["fifo", "fifo-drop", "lifo", "edf", "densest", "shed", "adaptive"],
    of: SOLVING,
    type: "string",
    clashes: { continuous: USE_LENGTH, stages: "a queue has one stage" },
    needs: ({ policy, hasLength }) =>
      policy === "adaptive" && !hasLength &&
      message`{length} for adaptive, which learns how long jobs take`,
  },
  compare: {
    help: "the best timetable beside each queue",
    of: REPLAYING,
    clashes: {
      policy: "it runs every policy",
      stages: "a queue has one stage",
      continuous: USE_LENGTH,
      horizon: {
        why: message`on the grid it holds the whole feed; use {length}`,
        when: ({ length, format }) => (length ?? format) === undefined,
      },
    },
  },
  blind: {
    help: "tell the queues no lengths, as in a real service",
    of: REPLAYING,
    type: "boolean",
    needs: needsQueue,
  },
  by: {
    value: "F",
    help: "what tells kinds apart: tenant, url:route",
    of: REPLAYING,
    type: FIELD,
    needs: needsQueue,
  },
  cancel: {
    help: "stop running work at its deadline",
    of: REPLAYING,
    type: "boolean",
    needs: needsQueue,
  },
  goal: { value: "P", help: "the share to have on time (default: 99%)", of: ["advise"] },
  route: {
    value: "RULE...",
    help: "one kind of URL: '/export/* within=5s weight=3'",
    of: ["advise"],
  },
  instance: {
    value: "F",
    help: "what tells instances apart (default: the log's own)",
    of: ["advise"],
  },
  load: { value: "N", help: "what if N times the traffic came?", of: ["advise"] },
} satisfies Record<string, Option>;

const OUTPUTS = {
  emit: {
    value: "WHAT",
    help: ["schedule", "accepted", "late", "summary", "table", "prices", "why", "changes"],
    helpFor: { capacity: ["summary", "table"], advise: ["summary", "table"] },
    of: REPLAYING,
  },
  for: { value: "WHAT", help: ["js", "haproxy"], of: ["advise"] },
  csv: { help: "print CSV, also to --late", of: SOLVING },
  late: { value: "FILE", help: "also write the late records", of: SOLVING },
  summary: { value: "FILE", help: "also write the summary", of: REPLAYING },
  report: { value: "FILE", help: "also write a report, as one HTML page", of: REPLAYING },
  quiet: { short: "q", help: "no progress, warnings or closing line" },
} satisfies Record<string, Option>;

const PROOFS = {
  schedule: { value: "FILE", help: "the schedule to check", of: ["verify"] },
  prices: {
    value: "FILE",
    help: "also write the prices that prove the optimum",
    helpFor: { verify: "the prices that prove it best" },
    of: PLANNING,
    clashes: PRICING,
  },
} satisfies Record<string, Option>;

const FEEDS = {
  horizon: {
    value: "D",
    help: "print while reading; promise that no window is over D",
    of: ["schedule"],
    type: AMOUNT,
    read: read.amount,
    clashes: { noRelease: "it is about releases" },
  },
  skipInvalid: { help: "count bad records and go on", type: "boolean" },
  maxRecord: {
    value: "SIZE",
    help: "the longest record (default: 64MiB)",
    type: "number or string",
    read: read.size,
  },
} satisfies Record<string, Option>;

const OTHERS = {
  threads: { value: "N", help: "the most threads for a large feed (default: one a core)" },
  help: { short: "h", help: "show this help; -h shows a short one" },
  version: { short: "V", help: "show the version" },
  onInvalid: { type: "function" },
  onWarning: { type: "function" },
  onLate: { type: "function" },
  signal: { type: "object" },
} satisfies Record<string, Option>;

/** Under their headings in the help. */
export const SECTIONS: Record<string, Record<string, Option>> = {
  "Say where each value is (F is a key, or a path such as http.bytes)": FIELDS,
  "Read a server's log": LOGS,
  "Say how the work is done": WORK,
  "Say when the machines work, and what must be done": PLANS,
  "Replay a queue": QUEUES,
  "Choose the output": OUTPUTS,
  "Prove or check a schedule": PROOFS,
  "Read an endless or a messy feed": FEEDS,
  Other: OTHERS,
};

export const OPTIONS = {
  ...FIELDS,
  ...LOGS,
  ...WORK,
  ...PLANS,
  ...QUEUES,
  ...OUTPUTS,
  ...PROOFS,
  ...FEEDS,
  ...OTHERS,
};
