// The second stage: jobs in, and the heaviest set that can be on time out.

import { NONE } from "../base/collections/columns.ts";
import { type Items, iterableOf } from "./items.ts";
import { FAR, JobTable } from "./job_table.ts";
import { JobNumbers, type OptionsFor } from "./options.ts";
import { Selection } from "./selection.ts";

/**
 * The heaviest set of jobs that can all be on time, in input order. It reads the source once, and
 * holds only the jobs accepted so far. An item that is an array is a batch of jobs.
 *
 * @example
 * ```ts
 * import { parseNdjson, select } from "@punctual/schedule/core";
 * import assert from "node:assert/strict";
 *
 * const { body } = new Response('{"deadline":1,"weight":2}\n{"deadline":1,"weight":5}\n');
 * assert.deepEqual(await select(parseNdjson(body!)), [{ deadline: 1, weight: 5 }]);
 * ```
 */
export function select<Job>(
  jobs: Items<readonly Job[]>,
  ...options: OptionsFor<Job>
): Promise<Job[]>;
/** The same for a source with single jobs. */
export function select<Job>(
  jobs: Items<Job | readonly Job[]>,
  ...options: OptionsFor<Job>
): Promise<Job[]>;
export async function select<Job>(
  jobs: Items<Job | readonly Job[]>,
  options?: object,
): Promise<Job[]> {
  const selector = new Selector<Job>(options);
  for await (const item of iterableOf(jobs)) {
    selector.addAll(Array.isArray(item) ? item : [item as Job]);
  }
  return selector.accepted();
}

/**
 * The same as `select`, at once, for jobs that need no waiting for.
 *
 * @example
 * ```ts
 * import { selectSync } from "@punctual/schedule/core";
 * import assert from "node:assert/strict";
 *
 * const orders = [{ due: 1, weight: 2 }, { due: 1, weight: 5 }, { due: 2, weight: 1 }];
 * assert.deepEqual(selectSync(orders, { deadline: (order) => order.due }), orders.slice(1));
 * ```
 */
export function selectSync<Job>(jobs: Iterable<Job>, ...[options]: OptionsFor<Job>): Job[] {
  const selector = new Selector<Job>(options);
  selector.addAll(jobs);
  return selector.accepted();
}

/** Keeps the caller's objects beside their rows, for as long as they may be on time. */
class Selector<Job> {
  readonly #numbers: JobNumbers<Job>;
  readonly #table = new JobTable();
  readonly #selection: Selection;
  #jobs: (Job | undefined)[] = [];
  #position = 0;

  constructor(options: object | undefined) {
    this.#numbers = new JobNumbers(options);
    this.#selection = new Selection(this.#table, this.#numbers.machines, (row) => this.#drop(row));
  }

  addAll(jobs: Iterable<Job>): void {
    const numbers = this.#numbers;
    const selection = this.#selection;
    const table = this.#table;
    for (const job of jobs) {
      this.#position++;
      const deadline = Math.min(FAR, numbers.deadline(job, this.#position));
      const weight = numbers.weight(job, this.#position);
      const release = numbers.release(job, this.#position);
      if (selection.rejects(release, deadline, weight)) {
        numbers.onLate?.(job);
        continue;
      }
      const row = table.add(release, deadline, weight);
      this.#jobs[row] = job;
      selection.add(row);
      if (table.isWasteful) this.#compact();
    }
  }

  accepted(): Job[] {
    this.#selection.settle();
    return Array.from(this.#table.rows(), (row) => this.#jobs[row]!);
  }

  #drop(row: number): void {
    this.#numbers.onLate?.(this.#jobs[row]!);
    this.#jobs[row] = undefined;
    this.#table.drop(row);
  }

  #compact(): void {
    const moved = this.#table.compact();
    this.#selection.renumber(moved);
    this.#jobs = this.#jobs.filter((_, row) => row < moved.length && moved[row] !== NONE);
  }
}
