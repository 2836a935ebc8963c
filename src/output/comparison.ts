// Puts a comparison of policies into words: which queue to use, and the machines that each needs.

import { compare, times } from "../base/decimal.ts";
import { counted, grouped, percent } from "../base/text/numbers.ts";
import { recommended, type Totals } from "../jobs/totals.ts";
import type { Results } from "./results.ts";
import { assumption, boundPercent, shareOf, shareOnTime, skipped } from "./words.ts";

/** Percentages of the weight that fits its own window. */
export const GOALS = [90, 99, 100];

/** Each contender's lines, by rising number of machines. The best comes first. */
export function curvesOf(lines: Totals[]): Totals[][] {
  const count = new Set(lines.map(({ policy }) => policy)).size;
  return Array.from({ length: count }, (_, index) => lines.filter((_, at) => at % count === index));
}

/**
 * The fewest machines from which a curve stays at or above a goal, or Infinity. Reaching it once is
 * not enough, since a policy can do worse with one more machine.
 */
export function machinesFor(curve: Totals[], goal: number): number {
  const short = curve.findLastIndex(({ acceptedWeight, possibleWeight }) =>
    compare(times(acceptedWeight, 100), times(possibleWeight!, goal)) < 0
  );
  return short === curve.length - 1 ? Infinity : short + 2;
}

/** A header, and for each contender the machines that it needs for each goal. */
export function fleetRows(curves: Totals[][]): string[][] {
  const cell = (curve: Totals[], goal: number) => {
    const machines = machinesFor(curve, goal);
    return machines === Infinity ? `>${grouped(curve.length)}` : grouped(machines);
  };
  return [
    ["policy", ...GOALS.map((goal) => `${goal}%`)],
    ...curves.map((curve) => [curve[0].policy!, ...GOALS.map((goal) => cell(curve, goal))]),
  ];
}

export function fleetCaption([[line]]: Totals[][]): string {
  return "The fewest machines from which each stays at or above a share of the weight that fits its own " +
    `window, which is ${percent(shareOnTime(line, line.possibleWeight))} of all:`;
}

/** Which queue needs the fewest machines, beside a plain one. */
export function fleetAdvice(curves: Totals[][], { feed, settings }: Results): string {
  const [, fifo] = curves;
  const goal = GOALS.slice(0, 2).findLast((goal) =>
    curves.slice(1).some((curve) => machinesFor(curve, goal) < Infinity)
  );
  if (fifo[0].jobs === 0) return `There are no jobs.${skipped(fifo[0])}`;
  if (goal === undefined) {
    return `No queue reaches ${GOALS[0]}% on ${counted(fifo.length, "machine")}: try more.${
      skipped(fifo[0])
    }`;
  }
  const fewest = Math.min(...curves.slice(1).map((curve) => machinesFor(curve, goal)));
  const winner = recommended(
    curves.slice(1).filter((curve) => machinesFor(curve, goal) === fewest).map((curve) =>
      curve[fewest - 1]
    ),
  );
  const plain = machinesFor(fifo, goal);
  const needs = plain === Infinity ? `more than ${grouped(fifo.length)}` : grouped(plain);
  return `For ${goal}% of what could be on time, run ${counted(fewest, "machine")} with ${
    plain === fewest
      ? "any queue that reaches it, even fifo"
      : `${winner.policy}; fifo needs ${needs}`
  }.${assumption(feed.settings, settings)}${skipped(winner)}`;
}

/** Which queue to use on one number of machines, what it gains, and what is left to gain. */
export function queueAdvice([best, ...queues]: Totals[], { feed, settings }: Results): string {
  if (best.jobs === 0) return `There are no jobs.${skipped(best)}`;
  const [fifo] = queues;
  const winner = recommended(queues);
  const gets = `${percent(shareOnTime(winner))} of the weight on time`;
  const choice = winner === fifo
    ? `No queue does much better than fifo, which gets ${gets}.`
    : `Use ${winner.policy}: it gets ${gets}, where fifo gets ${percent(shareOnTime(fifo))}.`;
  const timetable = best.bound ? "timetable" : "timetable on this grid";
  const limit = shareOf(winner.acceptedWeight, best.bound ?? best.acceptedWeight) === 1
    ? `No ${timetable} does better.`
    : best.optimal === false
    ? `With hindsight, ${percent(shareOnTime(best))} is possible, and no timetable can pass ${
      boundPercent(best)
    }.`
    : `With hindsight, the best ${timetable} gets ${percent(shareOnTime(best))}.`;
  return `${choice} ${limit}${assumption(feed.settings, settings)}${skipped(best)}`;
}
