// The third bound: Lagrangian relaxation of the rule that a job runs only once. Each job's
// multiplier is credited in advance, and charged whenever it runs. Every machine then simply takes
// its best path through the master sequence, and no timetable earns more than the multipliers and
// those paths.

import type { Task } from "../../../base/task.ts";
import type { Component } from "../component.ts";
import { FIRST_MULTIPLIER_STEP, MULTIPLIER_MOMENTUM } from "../parameters.ts";
import { latestAhead, type Turn } from "./master_sequence.ts";

/** What one machine could still earn, net of multipliers, by the cell of time from which it is free. */
export class ValueToGo {
  readonly #cell: number;
  readonly #first: number;
  readonly #values: Float64Array;

  constructor(cell: number, first: number, values: Float64Array) {
    this.#cell = cell;
    this.#first = first;
    this.#values = values;
  }

  from(time: number): number {
    const at = Math.max(0, Math.floor(time / this.#cell) - this.#first);
    return at < this.#values.length ? this.#values[at] : -Infinity;
  }
}

/** The values to go in a turn: for a machine that has run a job ahead and so must take this one, and for any machine after it. */
export interface TurnValues {
  readonly taking: ValueToGo;
  readonly after: ValueToGo;
}

/** Times count in cells, rounded down, which lets every timetable through. */
export class MultiplierBound {
  /** By job. */
  readonly multipliers: Float64Array;
  readonly #component: Component;
  readonly #turns: readonly Turn[];
  readonly #cell: number;
  readonly #release: Int32Array;
  readonly #length: Int32Array;
  /** By cell: the best of the later turns, and the best that takes the present turn's job. */
  readonly #best: Float64Array;
  readonly #taking: Float64Array;
  /** Each choice that a round has made, in its order: 1 where a job is taken from a cell. */
  readonly #choices: Uint8Array;
  /** For each job, how often the best path takes it. */
  readonly #runs: Float64Array;

  constructor(
    component: Component,
    turns: readonly Turn[],
    cell: number,
    multipliers: Float64Array,
  ) {
    this.multipliers = multipliers;
    this.#component = component;
    this.#turns = turns;
    this.#cell = cell;
    this.#release = Int32Array.from(component.release, (time) => this.#cellOf(time));
    this.#length = Int32Array.from(component.length, (time) => this.#cellOf(time));
    this.#best = new Float64Array(this.#cellOf(component.deadline[turns.at(-1)!.job]) + 1);
    this.#taking = new Float64Array(this.#best.length);
    this.#choices = new Uint8Array(stepsPerRound(component, turns, cell));
    this.#runs = new Float64Array(component.count);
  }

  /**
   * Looks for the multipliers with the least bound, by subgradient steps, and returns that bound before any
   * allowance for rounding. It stops at `enough`.
   */
  *improve(rounds: number, enough: number): Task<number> {
    const { count, machines, value } = this.#component;
    const { multipliers } = this;
    const bestFees = multipliers.slice();
    const excess = new Float64Array(count);
    const meanValue = value.reduce((sum, each) => sum + each) / count;
    let least = Infinity;
    for (let round = 0; round < rounds && least >= enough; round++) {
      const bound = this.#bound();
      if (bound < least) bestFees.set(multipliers);
      least = Math.min(least, bound);
      // A multiplier rises where the machines run a job more than once, and falls where they leave it.
      const left = 1 - round / rounds;
      const step = FIRST_MULTIPLIER_STEP * left * left * left;
      for (let job = 0; job < count; job++) {
        excess[job] = MULTIPLIER_MOMENTUM * excess[job] +
          (1 - MULTIPLIER_MOMENTUM) * (machines * this.#runs[job] - 1);
        multipliers[job] = Math.max(
          0,
          multipliers[job] + step * excess[job] * (value[job] + meanValue),
        );
      }
      yield round / rounds;
    }
    multipliers.set(bestFees);
    return least;
  }

  /** For each turn, at the present multipliers. */
  valuesToGo(): TurnValues[] {
    const valuesToGo: TurnValues[] = [];
    this.#bound(valuesToGo);
    return valuesToGo.reverse();
  }

  /** Goes back through the turns, and then counts the runs of the best path. */
  #bound(valuesToGo?: TurnValues[]): number {
    const { machines, deadline } = this.#component;
    const best = this.#best.fill(0);
    const taking = this.#taking;
    const choices = this.#choices;
    let made = 0;
    let known = best.length - 1;
    for (let at = this.#turns.length - 1; at >= 0; at--) {
      const turn = this.#turns[at];
      const first = this.#cellOf(turn.opens);
      const last = this.#latest(turn.job);
      if (first < known) best.fill(best[known], first, known);
      known = first;
      made = this.#fillTaking(turn, made);
      valuesToGo?.push({
        taking: new ValueToGo(
          this.#cell,
          first,
          taking.slice(first, turn.ahead.length > 0 ? last + 1 : first),
        ),
        after: new ValueToGo(
          this.#cell,
          first,
          best.slice(first, this.#cellOf(deadline[turn.job]) + 1),
        ),
      });
      for (let cell = first; cell <= last; cell++) {
        const isBetter = taking[cell] > best[cell];
        if (isBetter) best[cell] = taking[cell];
        choices[made + cell - first] = isBetter ? 1 : 0;
      }
      made += last - first + 1;
    }
    this.#countRuns(made);
    return this.multipliers.reduce((sum, multiplier) => sum + multiplier) + machines * best[0];
  }

  /** Works out `#taking` for a turn. It is given the number of choices made, and returns it. */
  #fillTaking({ job, ahead, opens }: Turn, made: number): number {
    const { value } = this.#component;
    const best = this.#best;
    const taking = this.#taking;
    const choices = this.#choices;
    const gain = value[job] - this.multipliers[job];
    const span = this.#length[job];
    const last = this.#latest(job);
    let known = this.#release[job];
    for (let cell = known; cell <= last; cell++) taking[cell] = gain + best[cell + span];
    for (let at = ahead.length - 1; at >= 0; at--) {
      const other = ahead[at];
      const gain = value[other] - this.multipliers[other];
      if (gain <= 0) continue;
      const span = this.#length[other];
      const first = this.#release[other];
      const last = this.#cellOf(latestAhead(this.#component, other, job));
      for (; known > first; known--) taking[known - 1] = taking[known];
      for (let cell = first; cell <= last; cell++) {
        const worth = gain + taking[cell + span];
        const isBetter = worth > taking[cell];
        if (isBetter) taking[cell] = worth;
        choices[made + cell - first] = isBetter ? 1 : 0;
      }
      made += last - first + 1;
    }
    taking.fill(taking[known], this.#cellOf(opens), known);
    return made;
  }

  /** Follows the choices from the last made, which is the first in time. */
  #countRuns(made: number): void {
    const { value } = this.#component;
    const runs = this.#runs.fill(0);
    let free = 0;
    const isChosen = (first: number, last: number) => {
      made -= last - first + 1;
      return free <= last && this.#choices[made + Math.max(0, free - first)] === 1;
    };
    const run = (job: number) => {
      free = Math.max(free, this.#release[job]) + this.#length[job];
      runs[job]++;
    };
    for (const { job, ahead, opens } of this.#turns) {
      const isTaken = isChosen(this.#cellOf(opens), this.#latest(job));
      for (const other of ahead) {
        if (value[other] - this.multipliers[other] <= 0) continue;
        const last = this.#cellOf(latestAhead(this.#component, other, job));
        if (isChosen(this.#release[other], last) && isTaken) run(other);
      }
      if (isTaken) run(job);
    }
  }

  #latest(job: number): number {
    return this.#cellOf(this.#component.deadline[job] - this.#component.length[job]);
  }

  #cellOf(time: number): number {
    return Math.floor(time / this.#cell);
  }
}

/** At least the choices that one round makes, with cells of this length. */
export function stepsPerRound(component: Component, turns: readonly Turn[], cell: number): number {
  const { release, deadline } = component;
  const cells = (from: number, to: number) => Math.floor(to / cell) - Math.floor(from / cell) + 1;
  let steps = 0;
  for (const { job, ahead, opens } of turns) {
    steps += cells(opens, deadline[job]);
    for (const other of ahead) steps += cells(release[other], latestAhead(component, other, job));
  }
  return steps;
}
