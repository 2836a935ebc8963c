// The library's handle on a feed that is being read: it hands out results as they are asked for,
// and can be stopped at any moment.

import type { Intake } from "../input/intake.ts";
import type { OpenSource } from "../base/source.ts";
import { type Summary, summaryOf } from "./answers.ts";
import { pump } from "./pipeline.ts";
import type { Run } from "./run.ts";

/**
 * Drives a pump for whoever is waiting: the reader of the results, or of the summary. It is no
 * async generator, because a generator's `return` would queue up behind a `next` that waits for
 * input.
 */
export class ResultIterator<Item> implements AsyncIterableIterator<Item> {
  readonly #intake: Intake<Run>;
  readonly #steps: AsyncGenerator<unknown>;
  readonly #take: () => Item[];
  readonly #ready: Promise<void> | undefined;
  readonly #stopper = new AbortController();
  readonly #signal: AbortSignal | undefined;
  readonly #summary: Promise<Summary>;
  #resolveSummary!: (summary: Summary) => void;
  #rejectSummary!: (error: unknown) => void;
  #hasSummary = false;
  #failure: { error: unknown } | undefined;
  /** The caller has left, or has been told of a failure. */
  #isDone = false;
  #hasStopped = false;
  #items: Item[] = [];
  #taken = 0;
  readonly #onAbort = (): void => void this.#cancel(this.#signal!.reason);

  /** `take` gives the results since its last call. Nothing is read before `ready`. */
  constructor(
    intake: Intake<Run>,
    source: OpenSource,
    signal: AbortSignal | undefined,
    take: () => Item[],
    ready?: Promise<void>,
  ) {
    this.#intake = intake;
    this.#signal = signal;
    this.#take = take;
    this.#ready = ready;
    this.#steps = pump(intake, [{ source }], this.#stopper.signal);
    this.#summary = new Promise((resolve, reject) => {
      this.#resolveSummary = resolve;
      this.#rejectSummary = reject;
    });
    // A caller who only iterates hears of a failure there.
    this.#summary.catch(() => {});
    if (signal?.aborted) this.#onAbort();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Item, undefined>> {
    if (this.#taken === this.#items.length || this.#hasStopped) return this.#nextAfterWaiting();
    this.#taken++;
    return Promise.resolve({ done: false, value: this.#items[this.#taken - 1] });
  }

  async #nextAfterWaiting(): Promise<IteratorResult<Item, undefined>> {
    for (let hasMore = true; this.#taken === this.#items.length;) {
      this.#items = this.#take();
      this.#taken = 0;
      if (this.#items.length > 0 || !hasMore) break;
      hasMore = await this.#step();
    }
    if (this.#isDone) return { done: true, value: undefined };
    const { aborted, reason } = this.#stopper.signal;
    if (!aborted && this.#taken < this.#items.length) {
      this.#taken++;
      return { done: false, value: this.#items[this.#taken - 1] };
    }
    this.#isDone = true;
    if (aborted || this.#failure) throw aborted ? reason : this.#failure!.error;
    return { done: true, value: undefined };
  }

  async return(): Promise<IteratorResult<Item, undefined>> {
    await this.stop(new DOMException("the run was stopped before the feed ended", "AbortError"));
    return { done: true, value: undefined };
  }

  async throw(error: unknown): Promise<never> {
    await this.stop(error);
    throw error;
  }

  /** Ends the iteration and cancels the source, even in the middle of a read. */
  stop(reason: unknown): Promise<void> {
    this.#isDone = true;
    return this.#cancel(reason);
  }

  /** The totals. It reads the feed for them, unless `hasReader`: a reader sets the pace. */
  summary(hasReader: () => boolean): Promise<Summary> {
    // The caller gets a turn in which to begin reading.
    queueMicrotask(async () => {
      while (!hasReader() && !this.#hasSummary && await this.#step());
    });
    return this.#summary;
  }

  async #cancel(reason: unknown): Promise<void> {
    this.#hasStopped = true;
    this.#stopper.abort(reason);
    while (await this.#step());
  }

  /** Returns false once the pump has ended or failed. */
  async #step(): Promise<boolean> {
    try {
      await this.#ready;
      const { done } = await this.#steps.next();
      if (this.#intake.started?.isClosed && !this.#hasSummary) {
        this.#hasSummary = true;
        this.#resolveSummary(summaryOf(this.#intake.started.totals()));
      }
      if (!done) return true;
    } catch (error) {
      this.#failure = { error };
      this.#rejectSummary(error);
    }
    this.#signal?.removeEventListener("abort", this.#onAbort);
    return false;
  }
}
