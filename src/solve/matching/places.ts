// Numbers the places, each a slot of a machine, that some jobs could need. What one job can use of one group
// of machines is then a range of numbers.

import { countUpTo, countWhile, gathered, indexes, NONE } from "../../base/collections/columns.ts";
import { sortRows } from "../../base/collections/sort_rows.ts";
import type { PlaceMap } from "../../jobs/calendar/place_map.ts";
import type { FeedTable } from "../../jobs/feed_table.ts";
import type { Choice } from "../../machines/fleet.ts";
import type { Group } from "../../machines/machine_calendars.ts";

/** A group, and the count of its open slots. Below, a step is such a slot. */
export interface OpenGroup extends Group {
  readonly slots: PlaceMap;
}

/** One group's places, which begin at `base`. Each step that is numbered has `width` of them. */
export interface GroupPlaces extends OpenGroup {
  readonly base: number;
  readonly width: number;
  readonly steps: UsefulSteps;
}

export class Places {
  readonly count: number = 0;
  readonly groups: GroupPlaces[] = [];
  /** Job `j` has the ranges from `firstRange[j]` up to `firstRange[j + 1]`. Each is two entries: from, and up to. */
  readonly firstRange: Int32Array;
  readonly ranges: Int32Array;
  readonly releases: Float64Array;
  readonly deadlines: Float64Array;

  /** The jobs are numbered as in `rows`. */
  constructor(table: FeedTable, rows: Int32Array, groups: OpenGroup[], choices: Choice[]) {
    this.releases = gathered(table.release, rows);
    this.deadlines = gathered(table.deadline, rows);
    for (const group of groups) {
      const width = Math.min(group.count, rows.length + 1);
      const alike = this.groups.find((other) =>
        other.slots === group.slots && other.width === width
      );
      const steps = alike?.steps ?? new UsefulSteps(table, rows, group.slots, width);
      this.groups.push({ ...group, base: this.count, width, steps });
      this.count += steps.count * width;
    }
    const byChoice = choices.map((choice) =>
      this.groups.filter(({ first }) => choice?.includes(first) !== false)
    );
    this.firstRange = new Int32Array(rows.length + 1);
    this.ranges = new Int32Array(
      rows.reduce((sum, row) => sum + 2 * byChoice[table.choiceOf(row)].length, 0),
    );
    let at = 0;
    for (let job = 0; job < rows.length; job++) {
      for (const { base, width, steps } of byChoice[table.choiceOf(rows[job])]) {
        this.ranges[at] = base + width * steps.first[job];
        this.ranges[at + 1] = base + width * steps.last[job];
        if (steps.first[job] < steps.last[job]) at += 2;
      }
      this.firstRange[job + 1] = at;
    }
  }

  /** The number here of a place among others, if the job can use it. Else NONE. */
  sameAs(place: number, other: GroupPlaces, group: GroupPlaces, job: number): number {
    const step = other.steps.stepAt(Math.floor((place - other.base) / other.width));
    const number = group.steps.countBefore(step);
    const isUsable = number >= group.steps.first[job] && number < group.steps.last[job];
    return isUsable
      ? group.base + number * group.width + (place - other.base) % other.width % group.width
      : NONE;
  }

  groupOf(place: number): GroupPlaces {
    return this.groups[countWhile(this.groups, ({ base }) => base <= place) - 1];
  }
}

/**
 * The steps that would be busy if one group did all the jobs as they came, and one more after each busy spell.
 * Any timetable can be moved up into those, so the count follows the jobs and not their deadlines.
 */
class UsefulSteps {
  readonly count: number = 0;
  /** For each job, the numbers of the first of them in its window, and of the first after that. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** Where each spell begins, and how many steps the spells before it have. */
  readonly #starts: number[] = [];
  readonly #before: number[] = [];
  /** The one last looked up, which the next step mostly lies in too. */
  #spell = 0;

  constructor(table: FeedTable, rows: Int32Array, slots: PlaceMap, width: number) {
    const releases = new Float64Array(rows.length);
    const deadlines = new Float64Array(rows.length);
    let end = 0;
    for (let job = 0; job < rows.length; job++) {
      releases[job] = slots.stepsBefore(table.release[rows[job]]);
      deadlines[job] = slots.stepsBefore(table.deadline[rows[job]]);
      end = Math.max(end, deadlines[job]);
    }
    const sorted = gathered(releases, sortRows(indexes(rows.length), releases));
    for (let at = 0; at < sorted.length;) {
      const from = at;
      const lengthOf = () => 1 + Math.floor((at - from) / width);
      while (at < sorted.length && sorted[at] - sorted[from] < lengthOf()) at++;
      this.#starts.push(sorted[from]);
      this.#before.push(this.count);
      this.count += Math.max(0, Math.min(lengthOf(), end - sorted[from]));
    }
    this.#before.push(this.count);
    this.first = new Int32Array(rows.length);
    this.last = new Int32Array(rows.length);
    for (let job = 0; job < rows.length; job++) {
      this.first[job] = this.countBefore(releases[job]);
      this.last[job] = this.countBefore(deadlines[job]);
    }
  }

  stepAt(number: number): number {
    const spell = countUpTo(this.#before, number) - 1;
    return this.#starts[spell] + (number - this.#before[spell]);
  }

  countBefore(step: number): number {
    const starts = this.#starts;
    const isNear = starts[this.#spell] <= step && !(starts[this.#spell + 1] <= step);
    const spell = isNear ? this.#spell : countUpTo(starts, step) - 1;
    this.#spell = Math.max(0, spell);
    return spell < 0
      ? 0
      : Math.min(this.#before[spell + 1], this.#before[spell] + (step - this.#starts[spell]));
  }
}
