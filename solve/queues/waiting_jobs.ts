// The figures of the jobs in a queue, and what a policy must be able to do with them.

import { resized } from "../../core/columns.ts";

/** Decides which waiting job a free machine takes, and which are given up. */
export interface QueuePolicy {
  /** A job has been released at `now`. The policy may drop any job. */
  add(job: number, now: number): void;
  /** Takes out the job for a machine that is free at `now`, or returns NONE. It may drop others. */
  take(now: number): number;
  /** The job last taken has begun, and takes so long. */
  begin?(length: number): void;
  /** The jobs' `order` has changed, or their times are now `factor` times as many ticks. */
  refresh(factor: number): void;
}

export type MakePolicy = (jobs: WaitingJobs, machines: number) => QueuePolicy;

/** A job is a small number, which is used again once the job has left. */
export class WaitingJobs {
  size = 0;
  release: Float64Array = new Float64Array(16);
  deadline: Float64Array = new Float64Array(16);
  length: Float64Array = new Float64Array(16);
  /** Weight for each unit of length, times a constant. It is infinite for a length of 0. */
  density: Float64Array = new Float64Array(16);
  /** The job's place in the input, which breaks ties. It is -1 for a number that is not in use. */
  order: Float64Array = new Float64Array(16);
  weight: Float64Array = new Float64Array(16);
  readonly #unused: number[] = [];
  #numbers = 0;
  readonly #onDrop: (job: number) => void;

  constructor(onDrop: (job: number) => void) {
    this.#onDrop = onDrop;
  }

  add(order: number, release: number, deadline: number, length: number, weight: number): number {
    const job = this.#unused.pop() ?? this.#numbers++;
    if (job === this.order.length) this.#grow();
    this.order[job] = order;
    this.release[job] = release;
    this.deadline[job] = deadline;
    this.length[job] = length;
    this.weight[job] = weight;
    this.density[job] = densityOf(weight, length);
    this.size++;
    return job;
  }

  /** The last moment at which the job can begin and still be on time. */
  latestStart(job: number): number {
    return this.deadline[job] - this.length[job];
  }

  /** Gives a job up as late. */
  drop(job: number): void {
    this.#onDrop(job);
    this.remove(job);
  }

  remove(job: number): void {
    this.order[job] = -1;
    this.#unused.push(job);
    this.size--;
  }

  /** The jobs that wait, in input order. */
  all(): number[] {
    return Array.from({ length: this.#numbers }, (_, job) => job)
      .filter((job) => this.order[job] >= 0).sort((a, b) => this.order[a] - this.order[b]);
  }

  rescale(factor: number): void {
    for (const job of this.all()) {
      for (const column of [this.release, this.deadline, this.length]) column[job] *= factor;
      this.density[job] = densityOf(this.weight[job], this.length[job]);
    }
  }

  #grow(): void {
    const capacity = 2 * this.order.length;
    this.release = resized(this.release, capacity);
    this.deadline = resized(this.deadline, capacity);
    this.length = resized(this.length, capacity);
    this.density = resized(this.density, capacity);
    this.order = resized(this.order, capacity);
    this.weight = resized(this.weight, capacity);
  }
}

/**
 * Weights are taken in billionths, so that 0.3 over 3 ties with 0.1 over 1, as it does in decimal.
 */
function densityOf(weight: number, length: number): number {
  if (length === 0) return Infinity;
  const billionths = Math.round(weight * 1e9), scale = 2 ** -30;
  return (billionths / 1e9 === weight ? billionths * scale : weight * (1e9 * scale)) / length;
}
