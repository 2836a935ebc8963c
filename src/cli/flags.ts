// The one table of flags. The parser and the help both come from it.

export interface Flag {
  readonly name: string;
  readonly short?: string;
  /** What the help calls its value. `N` and `W` are numbers. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** It may be given several times, and each counts. */
  readonly repeats?: boolean;
}

/** Every flag, under its heading in the help. */
export const FLAGS: Record<string, Flag[]> = {
  "Say where a job's figures are (F is a key, or a path such as http.bytes)": [
    { name: "deadline", value: "F", help: "when it must be done (default: deadline)" },
    { name: "release", value: "F", help: "when it arrives, if it says (default: release)" },
    { name: "end", value: "F", help: "or: when it ended; it arrived its length before" },
    { name: "no-release", help: "ignore arrivals: every job is there from the start" },
    { name: "within", value: "X", help: "or: it is due X after it arrives: 5s, limit, limit:ms" },
    { name: "weight", value: "F", help: "what it is worth (default: weight)" },
    { name: "default-weight", value: "W", help: "the weight of a job that has none" },
    { name: "unweighted", help: "every job weighs 1" },
    { name: "time-unit", value: "U", help: "what numeric times count: s, ms, us or ns" },
  ],
  "Read a server's log": [
    {
      name: "format",
      value: "NAME",
      help: "auto, nginx, apache, haproxy, caddy..., or a log_format",
    },
    { name: "served-by", value: "WHO", help: "take out the wait for so many workers, or auto" },
    { name: "spread", value: "D", help: "times were cut to D: spread the jobs that share one" },
    {
      name: "where",
      value: "TEST",
      help: "only these records: status<500, url!~^/health",
      repeats: true,
    },
  ],
  "Say how the work is done": [
    {
      name: "machines",
      short: "m",
      value: "N",
      help: "how many jobs can run at once (default: 1)",
    },
    { name: "length", value: "X", help: "how long each takes: 50ms, took:ms, began..ended" },
    { name: "slot", value: "D", help: "or: each takes one slot of D, on a grid (default: 1)" },
    { name: "start", value: "T", help: "when work begins: number, timestamp or now (default: 0)" },
    { name: "stages", value: "N", help: "each job passes N stages in a row, one slot each" },
    { name: "continuous", help: "slots may begin at any time; for one machine" },
  ],
  "Choose a queue, or size a fleet": [
    { name: "compare", help: "the best timetable beside each live queue" },
    { name: "policy", value: "P", help: "fifo, fifo-drop, lifo, edf, densest, shed or adaptive" },
    { name: "blind", help: "tell the queues no lengths, as in a real service" },
    { name: "by", value: "F", help: "what tells kinds of job apart: tenant, url:route" },
    { name: "cancel", help: "stop a running job at its deadline" },
    { name: "goal", value: "P", help: "for advise: the share to have on time (default: 99%)" },
    { name: "load", value: "X", help: "for advise: what if X times the traffic came?" },
    { name: "up-to", value: "N", help: "for capacity: the most machines to try" },
  ],
  "Choose the output": [
    {
      name: "emit",
      value: "WHAT",
      help: "schedule, accepted, late, summary, table, prices or why",
    },
    { name: "late", value: "FILE", help: "also write the late records" },
    { name: "summary", value: "FILE", help: "also write the summary" },
    { name: "report", value: "FILE", help: "also write a report, as one HTML page" },
    { name: "quiet", short: "q", help: "no progress, warnings or closing line" },
  ],
  "Show the proof, or check one": [
    { name: "prices", value: "FILE", help: "also write the prices; for verify, read them" },
    { name: "schedule", value: "FILE", help: "for verify: the schedule to check" },
  ],
  "Read an endless or a messy feed": [
    { name: "horizon", value: "D", help: "print while reading; promise that no window is over D" },
    { name: "skip-invalid", help: "count bad records and go on" },
    { name: "max-record", value: "SIZE", help: "the longest record (default: 64MiB)" },
  ],
  Other: [
    {
      name: "threads",
      value: "N",
      help: "the most threads for a large feed (default: one a core)",
    },
    { name: "help", short: "h", help: "show this help" },
    { name: "version", short: "V", help: "show the version" },
  ],
};
