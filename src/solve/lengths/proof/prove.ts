// Closes the gap of a component of tens or hundreds of jobs. It finds the multipliers of the third bound, and
// then searches the master sequence with ever wider beams, until one has lost nothing.

import type { Random } from "../../../base/random.ts";
import { asPart, type Task } from "../../../base/task.ts";
import type { Plan } from "../../../jobs/plan.ts";
import type { Component } from "../component.ts";
import type { Solved } from "../one_machine/one_machine.ts";
import { improve } from "../search/improve.ts";
import { masterSequence, type Turn } from "./master_sequence.ts";
import { MultiplierBound, stepsPerRound } from "./multiplier_bound.ts";
import { TurnSearch } from "./turn_search.ts";
import * as tuning from "../parameters.ts";

/**
 * Improves on what is `known`, with about so many steps for the multipliers and as many for the search.
 * `gains` are the multipliers to begin with.
 */
export function* prove(
  component: Component,
  known: { plan: Plan; bound: number },
  gains: Float64Array,
  steps: number,
  random: Random,
): Task<Solved> {
  const isSmall = component.count <= tuning.SMALL_COMPONENT;
  const extraJobs = component.machines === 1 ? component.count : 0;
  const roundSteps = Math.min(
    tuning.MOST_CELLS,
    steps / tuning.LEAST_MULTIPLIER_ROUNDS + tuning.FIRST_BEAM_CELLS_PER_JOB * extraJobs,
  );
  const turns = isSmall || component.machines <= tuning.FEW_MACHINES
    ? masterSequence(component, roundSteps / 16)
    : undefined;
  const cell = turns && cellFor(component, turns, roundSteps);
  if (turns === undefined || cell === undefined) return known;

  const proof = new Proof(component, turns, cell, known, gains);

  // Where windows are narrow, the states are so few that good multipliers are not needed.
  yield* asPart(
    proof.search(
      extraJobs > 0 ? tuning.FIRST_BEAM : tuning.BEAMS[0],
      steps / 16 + tuning.FIRST_BEAM_STEPS_PER_JOB * extraJobs,
    ),
    0,
    0,
  );
  if (proof.isOpen) yield* asPart(proof.findMultipliers(steps), 0, 0.4);
  const isHopeful = isSmall || component.machines === 1;
  for (const width of isHopeful ? tuning.BEAMS : tuning.BEAMS.slice(0, 1)) {
    if (proof.isOpen) yield* asPart(proof.search(width, steps / 4), 0.4, 0.5);
  }
  if (!isSmall) return proof.solved;

  // A heavier timetable prunes far more, so it pays to look for one in other ways first.
  const bestFees = proof.multipliers.slice();
  for (let turn = 0; turn < tuning.RESTARTS && proof.isOpen && proof.steps < steps / 2; turn++) {
    yield* asPart(proof.polish(steps / 8 / tuning.RESTARTS, random), 0.5, 0.5);
    proof.multipliers.set(
      bestFees.map((multiplier) =>
        multiplier * (1 + tuning.MULTIPLIER_BLUR * (random.next() - 0.5))
      ),
    );
    if (proof.isOpen) yield* asPart(proof.search(tuning.RESTART_BEAM, steps / 2), 0.5, 0.5);
  }
  proof.multipliers.set(bestFees);
  if (proof.isOpen) yield* asPart(proof.search(Infinity, steps), 0.6, 1);
  return proof.solved;
}

/** The finest cell that pays and that `steps` a round allow. Undefined if that is too coarse to be of use. */
function cellFor(component: Component, turns: readonly Turn[], steps: number): number | undefined {
  const meanLength = component.length.reduce((sum, length) => sum + length) / component.count;
  let cell = Math.ceil(meanLength / tuning.MOST_CELLS_PER_JOB);
  while (stepsPerRound(component, turns, cell) > steps) {
    cell *= 2;
    // On several machines, a large component is never proved, and only a fine cell lowers its bound.
    const needsFineCell = component.machines > 1 && component.count > tuning.SMALL_COMPONENT;
    if (needsFineCell || cell > meanLength / tuning.LEAST_CELLS_PER_JOB) return undefined;
  }
  return cell;
}

/** The best timetable and the least bound so far, and the moves that bring them together. */
class Proof {
  /** The work of the searches. */
  steps = 0;
  readonly multipliers: Float64Array;
  readonly #component: Component;
  readonly #turns: readonly Turn[];
  readonly #multiplierBound: MultiplierBound;
  readonly #roundSteps: number;
  /** The most times that the machines' paths can take one job. */
  readonly #mostRuns: number;
  #plan: Plan;
  #bound: number;

  constructor(
    component: Component,
    turns: readonly Turn[],
    cell: number,
    known: { plan: Plan; bound: number },
    multipliers: Float64Array,
  ) {
    this.multipliers = multipliers;
    this.#component = component;
    this.#turns = turns;
    this.#multiplierBound = new MultiplierBound(component, turns, cell, multipliers);
    this.#roundSteps = stepsPerRound(component, turns, cell);
    const runs = new Int32Array(component.count).fill(1);
    for (const { ahead } of turns) for (const job of ahead) runs[job]++;
    this.#mostRuns = component.machines * runs.reduce((most, each) => Math.max(most, each));
    this.#plan = known.plan;
    this.#bound = known.bound;
  }

  get isOpen(): boolean {
    return this.#bound >= this.#nextValue;
  }

  get solved(): Solved {
    return {
      plan: this.#plan,
      bound: this.#component.isWhole && !this.isOpen ? undefined : this.#bound,
    };
  }

  *findMultipliers(steps: number): Task<void> {
    const rounds = Math.min(tuning.MOST_MULTIPLIER_ROUNDS, Math.floor(steps / this.#roundSteps));
    const least = yield* this.#multiplierBound.improve(rounds, this.#nextValue - this.#error);
    this.#bound = Math.min(this.#bound, this.#safe(least));
  }

  /** It gives up once all searches together have taken `mostSteps`. */
  *search(width: number, mostSteps: number): Task<void> {
    if (this.steps >= mostSteps) return;
    const search = new TurnSearch(
      this.#component,
      this.#turns,
      this.multipliers,
      this.#multiplierBound.valuesToGo(),
    );
    const least = this.#nextValue - this.#error;
    const { plan, lost } = yield* search.run(least, width, mostSteps - this.steps);
    this.steps += search.steps + this.#roundSteps;
    if (plan && this.#component.isHeavier(plan, this.#plan)) this.#plan = plan;
    // What was pruned is worth less than was asked for. Whole values add up exactly.
    const best = this.#component.valueOf(this.#plan);
    const kept = this.#component.isWhole ? best : this.#safe(Math.max(best, least));
    this.#bound = Math.min(this.#bound, Math.max(kept, this.#safe(lost)));
  }

  *polish(steps: number, random: Random): Task<void> {
    const plan = this.#plan.copy();
    yield* improve(this.#component, plan, steps, 1, random, Infinity);
    if (!this.#component.isHeavier(this.#plan, plan)) this.#plan = plan;
  }

  /** The least value that counts as better than the best timetable's. */
  get #nextValue(): number {
    return this.#component.valueOf(this.#plan) + (this.#component.isWhole ? 1 : 4 * this.#error);
  }

  /** More than the rounding error in any promise or bound at the present multipliers. */
  get #error(): number {
    const { value } = this.#component;
    const size = this.multipliers.reduce(
      (sum, multiplier, job) => sum + multiplier + value[job],
      0,
    );
    return this.#mostRuns * this.#component.errorIn(this.#mostRuns * size);
  }

  /** Makes a bound that was computed in doubles true. */
  #safe(computed: number): number {
    const safe = computed + this.#error / 2;
    return this.#component.isWhole ? Math.floor(safe) : safe;
  }
}
