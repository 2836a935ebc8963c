import type { Source } from "../feed/source.ts";
import { type Slot, slotView, type Summary, summaryOf } from "./answers.ts";
import type { Intake } from "./intake.ts";
import { pump } from "./pump.ts";

/** A pump with two takers, either of which may drive it: the timetable's reader, and the summary. */
export class SlotFeed<Job> implements AsyncIterable<Slot<Job>> {
  readonly #intake: Intake<Job>;
  readonly #steps: AsyncGenerator<void>;
  readonly #stopper = new AbortController();
  readonly #signal: AbortSignal | undefined;
  readonly #summary: Promise<Summary>;
  #conclude!: (summary: Summary) => void;
  #fail!: (error: unknown) => void;
  #failure: { error: unknown } | undefined;
  #isKnown = false;
  #isIterated = false;
  #ready: Slot<Job>[] = [];
  readonly #onAbort = (): void => void this.stop(this.#signal!.reason);

  constructor(intake: Intake<Job>, source: Source<Job>, signal: AbortSignal | undefined) {
    this.#intake = intake;
    this.#signal = signal;
    this.#steps = pump(intake, [{ source }], this.#stopper.signal);
    this.#summary = new Promise((resolve, reject) => {
      this.#conclude = resolve;
      this.#fail = reject;
    });
    // A caller who only iterates hears of a failure there.
    this.#summary.catch(() => {});
    intake.run.show(slotView(intake, (slot) => this.#ready.push(slot)));
    if (signal?.aborted) this.#onAbort();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  get summary(): Promise<Summary> {
    // The caller gets a turn in which to begin iterating, which then sets the pace.
    queueMicrotask(async () => {
      while (!this.#isIterated && !this.#isKnown && await this.#step());
    });
    return this.#summary;
  }

  [Symbol.asyncIterator](): AsyncIterator<Slot<Job>> {
    if (this.#isIterated) throw new TypeError("a run can be iterated only once");
    this.#isIterated = true;
    let slots: Slot<Job>[] = [], at = 0;
    return {
      next: async () => {
        while (at === slots.length) {
          const hasMore = this.#ready.length > 0 || await this.#step();
          if (at < slots.length) break;
          if (!hasMore && this.#ready.length === 0) break;
          [slots, at, this.#ready] = [this.#ready, 0, []];
        }
        this.#stopper.signal.throwIfAborted();
        if (at < slots.length) return { done: false, value: slots[at++] };
        if (this.#failure) throw this.#failure.error;
        return { done: true, value: undefined };
      },
      return: async () => {
        await this.stop(
          new DOMException("the run was stopped before the feed ended", "AbortError"),
        );
        return { done: true, value: undefined };
      },
    };
  }

  /** Cancels the source, even in the middle of a read. */
  async stop(reason: unknown): Promise<void> {
    this.#stopper.abort(reason);
    while (await this.#step());
  }

  /** Returns false once the pump has ended or failed. */
  async #step(): Promise<boolean> {
    try {
      const { done } = await this.#steps.next(), { run } = this.#intake;
      if (run.isClosed && !this.#isKnown) {
        this.#isKnown = true;
        this.#conclude(summaryOf(run.tally()));
      }
      if (!done) return true;
    } catch (error) {
      this.#failure = { error };
      this.#fail(error);
    }
    this.#signal?.removeEventListener("abort", this.#onAbort);
    return false;
  }
}
