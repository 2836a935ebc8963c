// Closes the gap of a stretch of tens or hundreds of jobs. It finds the fees of the third bound, and
// then searches the master sequence with ever wider beams, until one has lost nothing.

import type { Random } from "../../../core/random.ts";
import { asPart, type Task } from "../../../core/task.ts";
import type { Plan } from "../../plan.ts";
import { improve } from "../improve.ts";
import type { Solved } from "../one_machine.ts";
import {
  BEAMS,
  FEE_BLUR,
  FEW_MACHINES,
  FIRST_BEAM,
  FIRST_BEAM_CELLS_PER_JOB,
  FIRST_BEAM_STEPS_PER_JOB,
  LEAST_CELLS_PER_JOB,
  LEAST_FEE_ROUNDS,
  MOST_CELLS,
  MOST_CELLS_PER_JOB,
  MOST_FEE_ROUNDS,
  RESTART_BEAM,
  RESTARTS,
  SMALL_STRETCH,
} from "../parameters.ts";
import type { Stretch } from "../stretch.ts";
import { FeeBound, stepsPerRound } from "./fee_bound.ts";
import { masterSequence, type Turn } from "./master_sequence.ts";
import { TurnSearch } from "./turn_search.ts";

/**
 * Improves on what is `known`, with about so many steps for the fees and as many for the search.
 * `gains` are the fees to begin with.
 */
export function* prove(
  stretch: Stretch,
  known: { plan: Plan; bound: number },
  gains: Float64Array,
  steps: number,
  random: Random,
): Task<Solved> {
  const isSmall = stretch.count <= SMALL_STRETCH;
  const extraJobs = stretch.machines === 1 ? stretch.count : 0;
  const roundSteps = Math.min(
    MOST_CELLS,
    steps / LEAST_FEE_ROUNDS + FIRST_BEAM_CELLS_PER_JOB * extraJobs,
  );
  const turns = isSmall || stretch.machines <= FEW_MACHINES
    ? masterSequence(stretch, roundSteps / 16)
    : undefined;
  const cell = turns && cellFor(stretch, turns, roundSteps);
  if (turns === undefined || cell === undefined) return known;

  const proof = new Proof(stretch, turns, cell, known, gains);

  // Where windows are narrow, the states are so few that good fees are not needed.
  yield* asPart(
    proof.search(
      extraJobs > 0 ? FIRST_BEAM : BEAMS[0],
      steps / 16 + FIRST_BEAM_STEPS_PER_JOB * extraJobs,
    ),
    0,
    0,
  );
  if (proof.isOpen) yield* asPart(proof.findFees(steps), 0, 0.4);
  const isHopeful = isSmall || stretch.machines === 1;
  for (const width of isHopeful ? BEAMS : BEAMS.slice(0, 1)) {
    if (proof.isOpen) yield* asPart(proof.search(width, steps / 4), 0.4, 0.5);
  }
  if (!isSmall) return proof.solved;

  // A heavier timetable prunes far more, so it pays to look for one in other ways first.
  const bestFees = proof.fees.slice();
  for (let turn = 0; turn < RESTARTS && proof.isOpen && proof.steps < steps / 2; turn++) {
    yield* asPart(proof.polish(steps / 8 / RESTARTS, random), 0.5, 0.5);
    proof.fees.set(bestFees.map((fee) => fee * (1 + FEE_BLUR * (random.next() - 0.5))));
    if (proof.isOpen) yield* asPart(proof.search(RESTART_BEAM, steps / 2), 0.5, 0.5);
  }
  proof.fees.set(bestFees);
  if (proof.isOpen) yield* asPart(proof.search(Infinity, steps), 0.6, 1);
  return proof.solved;
}

/** The finest cell that pays and that `steps` a round allow. Undefined if that is too coarse to be of use. */
function cellFor(stretch: Stretch, turns: readonly Turn[], steps: number): number | undefined {
  const meanLength = stretch.length.reduce((sum, length) => sum + length) / stretch.count;
  let cell = Math.ceil(meanLength / MOST_CELLS_PER_JOB);
  while (stepsPerRound(stretch, turns, cell) > steps) {
    cell *= 2;
    // On several machines, a large stretch is never proved, and only a fine cell lowers its bound.
    const needsFineCell = stretch.machines > 1 && stretch.count > SMALL_STRETCH;
    if (needsFineCell || cell > meanLength / LEAST_CELLS_PER_JOB) return undefined;
  }
  return cell;
}

/** The best timetable and the least bound so far, and the moves that bring them together. */
class Proof {
  /** The work of the searches. */
  steps = 0;
  readonly fees: Float64Array;
  readonly #stretch: Stretch;
  readonly #turns: readonly Turn[];
  readonly #feeBound: FeeBound;
  readonly #roundSteps: number;
  /** The most times that the machines' paths can take one job. */
  readonly #mostRuns: number;
  #plan: Plan;
  #bound: number;

  constructor(
    stretch: Stretch,
    turns: readonly Turn[],
    cell: number,
    known: { plan: Plan; bound: number },
    fees: Float64Array,
  ) {
    this.fees = fees;
    this.#stretch = stretch;
    this.#turns = turns;
    this.#feeBound = new FeeBound(stretch, turns, cell, fees);
    this.#roundSteps = stepsPerRound(stretch, turns, cell);
    const runs = new Int32Array(stretch.count).fill(1);
    for (const { ahead } of turns) for (const job of ahead) runs[job]++;
    this.#mostRuns = stretch.machines * runs.reduce((most, each) => Math.max(most, each));
    this.#plan = known.plan;
    this.#bound = known.bound;
  }

  get isOpen(): boolean {
    return this.#bound >= this.#nextValue;
  }

  get solved(): Solved {
    return {
      plan: this.#plan,
      bound: this.#stretch.isWhole && !this.isOpen ? undefined : this.#bound,
    };
  }

  *findFees(steps: number): Task<void> {
    const rounds = Math.min(MOST_FEE_ROUNDS, Math.floor(steps / this.#roundSteps));
    const least = yield* this.#feeBound.improve(rounds, this.#nextValue - this.#error);
    this.#bound = Math.min(this.#bound, this.#safe(least));
  }

  /** It gives up once all searches together have taken `mostSteps`. */
  *search(width: number, mostSteps: number): Task<void> {
    if (this.steps >= mostSteps) return;
    const search = new TurnSearch(this.#stretch, this.#turns, this.fees, this.#feeBound.outlooks());
    const least = this.#nextValue - this.#error;
    const { plan, lost } = yield* search.run(least, width, mostSteps - this.steps);
    this.steps += search.steps + this.#roundSteps;
    if (plan && this.#stretch.isHeavier(plan, this.#plan)) this.#plan = plan;
    // What was pruned is worth less than was asked for. Whole values add up exactly.
    const best = this.#stretch.valueOf(this.#plan);
    const kept = this.#stretch.isWhole ? best : this.#safe(Math.max(best, least));
    this.#bound = Math.min(this.#bound, Math.max(kept, this.#safe(lost)));
  }

  *polish(steps: number, random: Random): Task<void> {
    const plan = this.#plan.copy();
    yield* improve(this.#stretch, plan, steps, 1, random, Infinity);
    if (!this.#stretch.isHeavier(this.#plan, plan)) this.#plan = plan;
  }

  /** The least value that counts as better than the best timetable's. */
  get #nextValue(): number {
    return this.#stretch.valueOf(this.#plan) + (this.#stretch.isWhole ? 1 : 4 * this.#error);
  }

  /** More than the rounding error in any promise or bound at the present fees. */
  get #error(): number {
    const { value } = this.#stretch;
    const size = this.fees.reduce((sum, fee, job) => sum + fee + value[job], 0);
    return this.#mostRuns * this.#stretch.errorIn(this.#mostRuns * size);
  }

  /** Makes a bound that was computed in doubles true. */
  #safe(computed: number): number {
    const safe = computed + this.#error / 2;
    return this.#stretch.isWhole ? Math.floor(safe) : safe;
  }
}
