// The one table of flags. The parser and the help both come from it.

export interface Flag {
  readonly name: string;
  readonly short?: string;
  /** What the help calls its value. `N` and `W` are numbers. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

/** Every flag, under its heading in the help. */
export const FLAGS: Record<string, Flag[]> = {
  "Fields (a key, or a dotted path such as http.bytes)": [
    { name: "deadline", value: "F", help: "the field with the deadline (default: deadline)" },
    { name: "weight", value: "F", help: "the field with the weight (default: weight)" },
    { name: "release", value: "F", help: "the field with the arrival time (default: release)" },
    { name: "unweighted", help: "every job weighs 1" },
    { name: "default-weight", value: "W", help: "the weight of a record that has none" },
    { name: "no-release", help: "ignore releases" },
    {
      name: "within",
      value: "X",
      help: "each deadline is X after the release: 5s, limit, limit:ms",
    },
  ],
  Time: [
    { name: "start", value: "T", help: "when slots begin: number, timestamp or now (default: 0)" },
    { name: "slot", value: "D", help: "a job's length: number, 250ms, 2m, 1h... (default: 1)" },
    { name: "time-unit", value: "U", help: "what numeric times count: s, ms, us or ns" },
  ],
  Model: [
    { name: "machines", short: "m", value: "N", help: "identical parallel machines (default: 1)" },
    { name: "up-to", value: "N", help: "for capacity: the most machines to try" },
    { name: "stages", value: "N", help: "a flow shop of N stages, one slot each" },
    { name: "horizon", value: "D", help: "print as the feed is read; no window is longer than D" },
    { name: "continuous", help: "one machine, with starts at any time" },
  ],
  Output: [
    { name: "emit", value: "WHAT", help: "schedule (default), accepted, late, summary or table" },
    { name: "late", value: "FILE", help: "also write the late records" },
    { name: "summary", value: "FILE", help: "also write the summary" },
    { name: "report", value: "FILE", help: "also write a report, as one HTML page" },
  ],
  Other: [
    { name: "skip-invalid", help: "count bad records and go on" },
    { name: "max-record", value: "SIZE", help: "the longest record (default: 64MiB)" },
    { name: "quiet", short: "q", help: "no progress, warnings or closing line" },
    { name: "help", short: "h", help: "show this help" },
    { name: "version", short: "V", help: "show the version" },
  ],
};
