// One task in a limiter, from when it is handed in until it has settled.

import { NONE } from "../../base/collections/columns.ts";
import type { TaskOptions } from "./limiter_options.ts";
import type { KindCounts } from "./stats.ts";

/** What a task is called with. */
export class TaskContext {
  #controller: AbortController | undefined;

  /** Stops the task that has this context. */
  static abort(context: TaskContext, reason: unknown): void {
    context.#controller ??= new AbortController();
    context.#controller.abort(reason);
  }

  /** It is made when it is first read, since that costs more than all the rest of a task. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }
}

export class Ticket {
  /** The dispatcher's number for it. */
  job: number = NONE;
  /** Set once it has a worker. */
  context: TaskContext | undefined;
  /** Set if it was told to stop: by its caller, or at its deadline. */
  stoppedAs: "aborted" | "late" | undefined;
  /** What makes Unix times of its times. */
  epoch = 0;
  readonly task: (context: TaskContext) => unknown;
  readonly kind: string | number | undefined;
  readonly signal: AbortSignal | undefined;
  readonly counts: KindCounts;
  /** Goes on in the caller's async context: to run the task that has this number, or to be refused. */
  readonly resume: (job: number | { error: unknown }) => void;

  constructor(
    task: Ticket["task"],
    { kind, signal }: TaskOptions,
    counts: KindCounts,
    resume: Ticket["resume"],
  ) {
    this.task = task;
    this.kind = kind;
    this.signal = signal;
    this.counts = counts;
    this.resume = resume;
  }
}
