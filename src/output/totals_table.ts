// The lines of a summary side by side, for a person: by machines, by policy, or by both.

import type { ByteBuffer } from "../base/collections/byte_buffer.ts";
import { grouped, percent } from "../base/text/numbers.ts";
import type { Totals } from "../jobs/totals.ts";
import { curvesOf, fleetAdvice, fleetCaption, fleetRows, queueAdvice } from "./comparison.ts";
import type { Results, Screen, View } from "./results.ts";
import { columns, wrapped } from "./terminal.ts";
import { boundPercent, change, shareOf, shareOnTime } from "./words.ts";

export function totalsTable(results: Results, output: ByteBuffer, screen: Screen): View {
  const { capacity, compare } = results.settings;
  const table = !compare ? byMachines : capacity ? byBoth : byPolicy;
  return {
    ended: () => output.writeText(`${table(results.summaries(), screen, results).join("\n\n")}\n`),
  };
}

/** What each further machine adds. */
function byMachines(lines: Totals[], screen: Screen): string[] {
  const rows = lines.map((line, index) => [
    grouped(index + 1),
    ...figuresOf(line),
    change(line.acceptedWeight, lines[index - 1]?.acceptedWeight),
    ...line.bound ? [line.optimal ? "optimal" : grouped(line.bound)] : [],
  ]);
  const header = ["machines", ...FIGURES, "adds", ...lines[0].bound ? ["bound"] : []];
  return [columns([header, ...rows], screen, [1, 2, 3])];
}

function byPolicy(lines: Totals[], screen: Screen, results: Results): string[] {
  const rows = lines.map((
    line,
  ) => [
    line.policy!,
    ...figuresOf(line),
    percent(shareOf(line.acceptedWeight, lines[0].acceptedWeight)),
  ]);
  return [
    columns([["policy", ...FIGURES, "of best"], ...rows], screen, [1, 2, 3]),
    wrapped(queueAdvice(lines, results), proseWidth(screen)),
  ];
}

/** The share of the weight on time, with a row for each count and a column for each policy. */
function byBoth(lines: Totals[], screen: Screen, results: Results): string[] {
  const curves = curvesOf(lines);
  const [best] = curves;
  const hasBound = best[0].bound !== undefined;
  const rows = best.map((line, index) => [
    grouped(index + 1),
    ...hasBound ? [line.optimal ? "optimal" : boundPercent(line)] : [],
    ...curves.map((curve) => percent(shareOnTime(curve[index]))),
  ]);
  const header = [
    "machines",
    ...hasBound ? ["bound"] : [],
    ...curves.map(([{ policy }]) => policy!),
  ];
  return [
    columns([header, ...rows], screen),
    wrapped(fleetCaption(curves), proseWidth(screen)),
    columns(fleetRows(curves), screen),
    wrapped(fleetAdvice(curves, results), proseWidth(screen)),
  ];
}

const FIGURES = ["accepted", "late", "weight", "on time"];

function figuresOf(line: Totals): string[] {
  return [
    grouped(line.accepted),
    grouped(line.late),
    grouped(line.acceptedWeight),
    percent(shareOnTime(line)),
  ];
}

function proseWidth(screen: Screen): number {
  return Math.min(80, screen.columns);
}
