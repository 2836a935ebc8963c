// The table of the jobs in a queue. It is all that a policy can see, so no policy can peek.

import { indexes, resized } from "../base/collections/columns.ts";

/** The jobs that wait or run. A job is a small number, which is used again once it has left. */
export class QueuedJobs {
  /** The job's place in the input, which breaks ties. */
  order: Float64Array = new Float64Array(16);
  release: Float64Array = new Float64Array(16);
  deadline: Float64Array = new Float64Array(16);
  weight: Float64Array = new Float64Array(16);
  /** How long it is expected to take. */
  estimate: Float64Array = new Float64Array(16);
  /** Weight for each unit of the estimate, times a constant. It is infinite for an estimate of 0. */
  density: Float64Array = new Float64Array(16);
  /** When it began, or NaN while it waits. */
  start: Float64Array = new Float64Array(16);
  /** Which of the learner's groups it is in. */
  group: Int32Array = new Int32Array(16);
  #isUsed: Uint8Array = new Uint8Array(16);
  readonly #unused: number[] = [];
  #numbers = 0;

  /** Returns a number whose figures are still to be set. */
  add(): number {
    if (this.#unused.length === 0) this.#addNumber();
    const job = this.#unused.pop()!;
    this.#isUsed[job] = 1;
    return job;
  }

  remove(job: number): void {
    this.#isUsed[job] = 0;
    this.#unused.push(job);
  }

  has(job: number): boolean {
    return this.#isUsed[job] === 1;
  }

  setEstimate(job: number, estimate: number): void {
    this.estimate[job] = estimate;
    this.density[job] = densityOf(this.weight[job], estimate);
  }

  /** The last moment at which the job can begin and be expected on time. */
  latestStart(job: number): number {
    return this.deadline[job] - this.estimate[job];
  }

  isWaiting(job: number): boolean {
    return Number.isNaN(this.start[job]);
  }

  /** In input order. */
  all(): number[] {
    const used = Array.from(indexes(this.#numbers)).filter((job) => this.#isUsed[job] === 1);
    return used.sort((a, b) => this.order[a] - this.order[b]);
  }

  #addNumber(): void {
    this.#unused.push(this.#numbers);
    this.#numbers++;
    if (this.#numbers <= this.order.length) return;
    const capacity = 2 * this.order.length;
    this.order = resized(this.order, capacity);
    this.release = resized(this.release, capacity);
    this.deadline = resized(this.deadline, capacity);
    this.weight = resized(this.weight, capacity);
    this.estimate = resized(this.estimate, capacity);
    this.density = resized(this.density, capacity);
    this.start = resized(this.start, capacity);
    this.group = resized(this.group, capacity);
    this.#isUsed = resized(this.#isUsed, capacity);
  }
}

/** Weights count in billionths, so that 0.3 over 3 ties with 0.1 over 1, as it does in decimal. */
function densityOf(weight: number, length: number): number {
  if (length === 0) return Infinity;
  const billionths = Math.round(weight * 1e9);
  // A power of two keeps huge weights in range, and rounds nothing.
  const scale = 1 / 0x40000000;
  return (billionths / 1e9 === weight ? billionths * scale : weight * (1e9 * scale)) / length;
}
