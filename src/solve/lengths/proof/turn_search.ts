// A dynamic programme over the turns of the master sequence, for any number of machines. It keeps the
// partial timetables that no other beats, and that by the third bound could still beat the best known.

import { NONE } from "../../../base/collections/columns.ts";
import type { Task } from "../../../base/task.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";
import { MOST_FIGURES } from "../parameters.ts";
import { latestAhead, type Turn } from "./master_sequence.ts";
import type { TurnValues } from "./multiplier_bound.ts";
import { FREE, NET, Partials, PROMISE, VALUE } from "./partials.ts";
import { Trail } from "./trail.ts";

export interface Searched {
  /** The best timetable found that reaches what was asked. */
  readonly plan: Plan | undefined;
  /** The most that any timetable which was lost to the width could be worth. */
  readonly lost: number;
}

export class TurnSearch {
  /** The work done. */
  steps = 0;
  readonly #component: Component;
  readonly #turns: readonly Turn[];
  readonly #multipliers: Float64Array;
  readonly #valuesToGo: readonly TurnValues[];
  /** By turn: the multipliers of all later turns' jobs. */
  readonly #laterFees: Float64Array;
  /** By job: its bit, while it may run ahead of its turn. */
  readonly #bits: Int32Array;
  /** The timetables between turns, with their machines by free time. */
  readonly #whole: Partials;
  /** Those whose first machine has run a job ahead, and so must take this turn's. */
  readonly #begun: Partials;
  readonly #trail = new Trail();
  #least = 0;

  constructor(
    component: Component,
    turns: readonly Turn[],
    multipliers: Float64Array,
    valuesToGo: readonly TurnValues[],
  ) {
    this.#component = component;
    this.#turns = turns;
    this.#multipliers = multipliers;
    this.#valuesToGo = valuesToGo;
    this.#laterFees = new Float64Array(turns.length);
    for (let at = turns.length - 1; at > 0; at--) {
      this.#laterFees[at - 1] = this.#laterFees[at] + multipliers[turns[at].job];
    }
    this.#bits = bitsOf(turns);
    const words = (this.#bits.reduce((most, bit) => Math.max(most, bit)) + 32) >> 5;
    this.#whole = new Partials(component.machines, words);
    this.#begun = new Partials(component.machines, words);
  }

  /** Looks for timetables worth at least `least`, with about `beam` at a time. It gives up past `mostSteps`, and can run once. */
  *run(least: number, beam: number, mostSteps: number): Task<Searched> {
    const whole = this.#whole;
    const width = Math.min(
      beam,
      Math.ceil(MOST_FIGURES / (whole.width + whole.words) / whole.width),
    );
    const begun = this.#begun;
    this.#least = least;
    whole.add();
    whole.trail[0] = NONE;
    let lost = -Infinity;
    for (const [at, { job, ahead }] of this.#turns.entries()) {
      begun.size = 0;
      for (const other of ahead) {
        this.#branch(at, other, begun);
        if (begun.size > 2 * width) lost = Math.max(lost, begun.narrow(least, width));
        if (this.steps > mostSteps) break;
      }
      this.#branch(at, job, whole);
      this.#endTurn(at);
      whole.narrow(least, Infinity);
      whole.markDominated();
      lost = Math.max(lost, whole.narrow(least, width));
      this.steps += whole.steps + begun.steps;
      whole.steps = 0;
      begun.steps = 0;
      if (this.steps > mostSteps) return { plan: undefined, lost: Infinity };
      if (whole.size === 0) return { plan: undefined, lost };
      this.#trail.sweep(whole.trail.subarray(0, whole.size));
      yield at / this.#turns.length;
    }
    whole.narrow(least, 1);
    return { plan: this.#trail.planFrom(whole.trail[0], this.#component), lost };
  }

  /** Adds to `target` each way to run `job` next, in the turn `at`. */
  #branch(at: number, job: number, target: Partials): void {
    const { machines, release } = this.#component;
    const whole = this.#whole;
    const begun = this.#begun;
    const { size: wholeSize, width } = whole;
    const begunSize = begun.size;
    const bit = this.#bits[job];
    for (let row = 0; row < wholeSize; row++) {
      if (whole.has(row, bit)) continue;
      for (let machine = 0; machine < machines; machine++) {
        // Of machines on which it would begin at the same time, only the last to come free is tried.
        const free = row * width + FREE + machine;
        const isAlike = machine + 1 < machines &&
          whole.figures[free + 1] <=
            Math.max(whole.figures[free], target === whole ? release[job] : 0);
        if (!isAlike) this.#extend(whole, row, machine, at, job, target);
      }
    }
    for (let row = 0; row < begunSize; row++) {
      if (!begun.has(row, bit)) this.#extend(begun, row, 0, at, job, target);
    }
    this.steps += 4 * (machines * wholeSize + begunSize);
  }

  #extend(
    source: Partials,
    row: number,
    machine: number,
    at: number,
    job: number,
    target: Partials,
  ): void {
    const component = this.#component;
    const { machines, release, deadline, length, value } = component;
    const own = this.#turns[at].job;
    const { taking, after } = this.#valuesToGo[at];
    const { figures, width } = source;
    const start = Math.max(figures[row * width + FREE + machine], release[job]);
    if (start > (job === own ? deadline[job] - length[job] : latestAhead(component, job, own))) {
      return;
    }
    if (job !== own && source.has(row, this.#bits[own])) return;
    const end = start + length[job];
    const net = figures[row * width + NET] + value[job] -
      (job === own ? 0 : this.#multipliers[job]);
    let promise = net + this.#laterFees[at] +
      (job === own ? after.from(end) : this.#multipliers[own] + taking.from(end));
    for (let other = 0; other < machines; other++) {
      if (other !== machine) promise += after.from(figures[row * width + FREE + other]);
    }
    if (promise < this.#least) return;
    const added = target.add();
    target.copy(added, source, row);
    const to = target.figures;
    const base = added * width;
    to[base + VALUE] += value[job];
    to[base + NET] = net;
    to[base + PROMISE] = promise;
    to[base + FREE + machine] = to[base + FREE];
    to[base + FREE] = end;
    if (job !== own) target.flip(added, this.#bits[job]);
    target.trail[added] = this.#trail.add(job, start, source.trail[row]);
    this.steps += 12;
  }

  /** Forgets whether the turn's job ran ahead, puts the machines in order, and renews each promise. */
  #endTurn(at: number): void {
    const whole = this.#whole;
    const { figures, width } = whole;
    const { job } = this.#turns[at];
    const { after } = this.#valuesToGo[at];
    const bit = this.#bits[job];
    const opens = this.#turns[at + 1]?.opens ?? 0;
    for (let row = 0; row < whole.size; row++) {
      const base = row * width;
      if (whole.has(row, bit)) {
        whole.flip(row, bit);
        figures[base + NET] += this.#multipliers[job];
      }
      let promise = figures[base + NET] + this.#laterFees[at];
      for (let place = base + FREE; place < base + width; place++) {
        promise += after.from(figures[place]);
        const free = Math.max(figures[place], opens);
        let to = place;
        for (; to > base + FREE && figures[to - 1] > free; to--) figures[to] = figures[to - 1];
        figures[to] = free;
      }
      figures[base + PROMISE] = promise;
    }
    this.steps += 4 * width * whole.size;
  }
}

/** Jobs that cannot be ahead of their turns at the same time may share a bit. */
function bitsOf(turns: readonly Turn[]): Int32Array {
  const bits = new Int32Array(turns.length).fill(NONE);
  const spare: number[] = [];
  let used = 0;
  for (const { job, ahead } of turns) {
    for (const other of ahead) {
      if (bits[other] !== NONE) continue;
      if (spare.length === 0) {
        spare.push(used);
        used++;
      }
      bits[other] = spare.pop()!;
    }
    if (bits[job] !== NONE) spare.push(bits[job]);
  }
  return bits;
}
