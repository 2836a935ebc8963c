// Times shops whose machines differ beside HiGHS, and a workbook of a million rows. Needs SciPy and XlsxWriter.
//   deno task bench:shops [highs|workbook]

import { schedule } from "../mod.ts";
import { Random } from "../src/base/random.ts";
import { printHead, printRow, quoted, shell } from "./processes.ts";

const PYTHON = Deno.env.get("PYTHON") ?? "/usr/bin/python3";
const MOST_SECONDS = 40;
const DAY = 1440;
/** In minutes of the day: one shift with a lunch break, a double shift, and an early one. */
const HOURS = [[[480, 720], [750, 990]], [[360, 1320]], [[360, 840]]];
const SIZES = [[30, 2], [60, 3], [100, 4], [300, 6], [1000, 12]];
const WRITE_WORKBOOK = `
import sys, xlsxwriter
with xlsxwriter.Workbook(sys.argv[1], {"constant_memory": True}) as book:
    sheet, date = book.add_worksheet(), book.add_format({"num_format": 22})
    sheet.write_row(0, 0, ["id", "deadline", "weight"])
    for row in range(1, 1_000_001):
        sheet.write_string(row, 0, f"A-{row}")
        sheet.write_number(row, 1, 46391 + row // 10 / 1440, date)
        sheet.write_number(row, 2, row * 7919 % 100_000 / 100)`;

/** A third more work than there is time for. Each job can use about two machines in five. */
function shopOf(count: number, machineCount: number) {
  const random = new Random();
  const machines = Array.from({ length: machineCount }, (_, at) => `M${at}`);
  const days = Math.max(2, Math.round(count * 125 / 1.33 / (640 * machineCount)));
  const shifts = machines.flatMap((machine, at) =>
    Array.from(
      { length: days },
      (_, day) =>
        HOURS[at % 3].map(([from, to]) => ({
          machine,
          from: day * DAY + from,
          to: day * DAY + to,
        })),
    ).flat()
  );
  const jobs = Array.from({ length: count }, () => {
    const due = random.below(days);
    const length = 15 + 5 * random.below(45);
    const first = random.below(machineCount);
    return {
      release: random.next() < 0.4 ? DAY * Math.max(0, due - random.below(6)) : 0,
      deadline: DAY * (due + 1),
      length,
      weight: Math.round(length * (2 + 7 * random.next())),
      on: machines.filter((_, at) => at === first || random.next() < 0.3),
    };
  });
  const calendar = [
    { from: 0, to: days * DAY },
    ...shifts.map((shift) => ({ ...shift, open: true })),
  ];
  return { jobs, shifts, machines, calendar };
}

function againstHighs(path: string): void {
  printHead("Orders, machines", "Weight", "Bound", "Seconds", "HiGHS's weight", "Bound", "Seconds");
  for (const [count, machineCount] of SIZES) {
    const { jobs, shifts, machines, calendar } = shopOf(count, machineCount);
    const began = performance.now();
    const { summary } = schedule(jobs, { length: "length", on: "on", machines, calendar });
    const ours = {
      weight: summary.acceptedWeight,
      bound: summary.bound!,
      seconds: (performance.now() - began) / 1000,
    };
    Deno.writeTextFileSync(path, JSON.stringify({ jobs, shifts }));
    const theirs = JSON.parse(
      shell(
        `${PYTHON} ${quoted(`${import.meta.dirname}/shops.py`)} ${MOST_SECONDS} <${
          quoted(path)
        } | tail -1`,
      ),
    );
    if (theirs.weight > ours.bound || ours.weight > theirs.bound) {
      throw new Error(`${count} orders: one side's timetable beats the other's bound`);
    }
    const cells = [ours, theirs].flatMap((
      { weight, bound, seconds },
    ) => [weight.toLocaleString("en"), bound.toLocaleString("en"), seconds.toFixed(1)]);
    printRow(`${count.toLocaleString("en")}, ${machineCount}`, ...cells);
  }
}

function workbook(path: string): void {
  shell(`${PYTHON} -c ${quoted(WRITE_WORKBOOK)} ${quoted(path)}`);
  const command = `${quoted(Deno.execPath())} run -A ${quoted(`${import.meta.dirname}/../cli.ts`)}`;
  console.log(
    shell(
      `/usr/bin/time -f '%e s, %M kB' ${command} ${
        quoted(path)
      } --start 2027-01-04 --slot 1m --emit summary 2>&1`,
    ),
  );
}

const path = Deno.makeTempFileSync();
try {
  if (Deno.args[0] !== "workbook") againstHighs(path);
  if (Deno.args[0] !== "highs") workbook(path);
} finally {
  Deno.removeSync(path);
}
