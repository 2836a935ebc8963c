// The one order in which every machine can take its jobs (Dauzère-Pérès and Sevaux). It is the order
// of the deadlines, except that a job may run ahead of one whose window lies inside its own, while
// that one is not yet released. docs/algorithms.md proves that this loses no timetable.

import { indexes, NONE } from "../../../base/collections/columns.ts";
import { sortRows } from "../../../base/collections/sort_rows.ts";
import type { Component } from "../component.ts";

/** A job's turn: a machine that takes it may first take some of the jobs `ahead`, in their order. */
export interface Turn {
  readonly job: number;
  /** Jobs whose own turn is still to come, in release order. */
  readonly ahead: readonly number[];
  /** The earliest release of this turn's job and of all later ones. Before it, a machine is as good as free. */
  readonly opens: number;
}

/** Undefined if more than `most` pairs of windows lie one inside the other. */
export function masterSequence(component: Component, most: number): Turn[] | undefined {
  const { count, release, deadline, length } = component;
  // The jobs whose turn has not come are linked in release order, which is that of their numbers.
  const next = indexes(count).map((job) => job + 1);
  let first = 0;
  const turns = [];
  for (const job of sortRows(indexes(count), deadline)) {
    const ahead = [];
    let before = NONE;
    for (let other = first; other !== job; other = next[other]) {
      const bothFit = release[other] + length[other] <= deadline[job] - length[job];
      if (bothFit && release[other] < release[job]) ahead.push(other);
      before = other;
      most--;
    }
    if (most < 0) return undefined;
    turns.push({ job, ahead, opens: release[first] });
    if (before === NONE) first = next[job];
    else next[before] = next[job];
  }
  return turns;
}

/** The last moment at which `other` may begin ahead of `job`. */
export function latestAhead(
  { release, deadline, length }: Component,
  other: number,
  job: number,
): number {
  return Math.min(release[job] - 1, deadline[job] - length[job] - length[other]);
}
