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

/** The milliseconds for which a task keeps the event loop to itself. */
const TIME_SLICE = 50;

/** Runs a task, and yields its progress now and then, or when `hasNews`. It can be aborted. */
export async function* inSlices<Result>(
  task: Task<Result>,
  signal: AbortSignal | undefined,
  hasNews: () => boolean = () => false,
): AsyncGenerator<number, Result> {
  for (let began = performance.now();;) {
    const step = task.next();
    if (step.done) return step.value;
    const isDue = performance.now() - began >= TIME_SLICE;
    if (hasNews() || isDue) yield step.value;
    if (!isDue) continue;
    // An abort can only come while the event loop runs.
    if (signal) await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
    began = performance.now();
  }
}

/** What a generator returns. `onStep` hears what it yields until then. */
export async function resultOf<Step, Result>(
  steps: AsyncGenerator<Step, Result>,
  onStep?: (step: Step) => void,
): Promise<Result> {
  for (;;) {
    const next = await steps.next();
    if (next.done) return next.value;
    onStep?.(next.value);
  }
}
