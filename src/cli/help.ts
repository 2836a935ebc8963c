// The text of `--help`, and the version.

import { type Flag, FLAGS } from "./flags.ts";

export const VERSION = "0.1.0";

export function help(): string {
  const sections = Object.entries(FLAGS).map(([heading, flags]) =>
    `${heading}\n${flags.map(line).join("")}`
  );
  return `punctual finds the heaviest set of jobs that can all be on time, and how near
to that a live queue comes.

Usage
  punctual [options] [FILE...]
  punctual advise --within 1s [options] [LOG...]
  punctual capacity --up-to N [options] [FILE...]
  punctual verify --schedule FILE [--prices FILE] [options] [FILE...]

A job is a line of JSON such as {"id":"a","deadline":3,"weight":7}, or a row of
CSV. With no FILE, or with -, jobs come from standard input. Unless --length
is given, each job takes one slot: one unit of time on one machine.

advise reads a server's log, and says what was possible, which queue comes
nearest, and how many workers it needs.
capacity gives the totals for 1 to N machines, to show what each one adds.

verify checks any program's schedule, and whether its prices prove it best.

${sections.join("\n")}
Examples
  punctual < jobs.ndjson
  punctual advise access.log --within 1s --report report.html
  punctual jobs.ndjson.gz -m 4 --emit table --late late.ndjson
  punctual log.csv --release time --within 5s --length took:ms --unweighted \\
    -m 4 --compare --emit table
  punctual capacity --up-to 8 --compare --emit table jobs.ndjson
  tail -f jobs.ndjson | punctual --horizon 60 --emit late

Exit status: 0 done, 1 bad input or I/O, 2 wrong usage.
`;
}

function line({ name, short, value = "", help }: Flag): string {
  return `  ${`${short ? `-${short}, ` : ""}--${name} ${value}`.padEnd(20)}${help}\n`;
}
