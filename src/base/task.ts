// Long work that pauses now and then, so that its caller can show progress or stop it.

/** It yields the share of the work that is done. */
export type Task<Result> = Generator<number, Result>;

/** Runs a task as the part from `from` to `to` of a larger one. */
export function* asPart<Result>(task: Task<Result>, from: number, to: number): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield from + step.value * (to - from);
  }
}

/** Does all of a task in one go. */
export function finish(task: Task<void>): void {
  for (const _ of task);
}
