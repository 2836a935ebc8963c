// Hands a reader's batches to their one consumer. That is built only for the first job, when the format is
// known and so the settings are final.

import type { Batch } from "./batch.ts";
import type { FeedReader } from "./feed_reader.ts";
import { HeldFeed } from "./held_feed.ts";
import { type Input, readFeed } from "./read_feed.ts";
import { PAUSED } from "./sources/puller.ts";

/** What a feed is read for: the scheduler, the checker or the adviser. */
export interface JobConsumer {
  admit(batch: Batch): void;
  /** Is called between two chunks, and yields whenever it has written something. */
  news?(): Iterable<void>;
  /** It holds back results that `settle` would let go, so it must hear when the input pauses. */
  readonly isBehind?: boolean;
  settle?(): void;
}

export class Intake<Consumer extends JobConsumer = JobConsumer> {
  readonly reader: FeedReader;
  /** The consumer, once it has been built. */
  started: Consumer | undefined;
  readonly #consumerOf: (feed: HeldFeed) => Consumer;
  #feed: HeldFeed | undefined;

  constructor(reader: FeedReader, consumerOf: (feed: HeldFeed) => Consumer) {
    this.reader = reader;
    this.#consumerOf = consumerOf;
  }

  /** There must have been a job. */
  get feed(): HeldFeed {
    return this.#feed!;
  }

  /** Builds the consumer, unless that has been done. Under the option `format`, that must wait for a job or the end. */
  start(): Consumer {
    const { format, stats, reporter } = this.reader;
    this.#feed ??= new HeldFeed(format.first, stats, reporter);
    this.started ??= this.#consumerOf(this.#feed);
    return this.started;
  }

  /** Throws `FeedError`. */
  admit(batches: Iterable<Batch>): void {
    try {
      for (const batch of batches) {
        const consumer = this.started ?? this.start();
        if (batch.timeline !== this.feed.timeline) this.feed.useTimeline(batch.timeline!);
        consumer.admit(batch);
      }
    } catch (error) {
      throw this.reader.reporter.explain(error);
    }
  }

  /** Ends a feed that was given by hand, and returns its consumer. */
  close(): Consumer {
    this.admit(this.reader.close());
    return this.start();
  }

  /** Yields whenever the consumer may have written something, and returns that once it has had every job. */
  async *read(inputs: Iterable<Input>, signal?: AbortSignal): AsyncGenerator<void, Consumer> {
    const steps = readFeed(this.reader, inputs, {
      signal,
      mindsPauses: () => this.started?.isBehind,
    });
    for await (const step of steps) {
      try {
        if (step !== PAUSED) this.admit(step);
        else if (this.started?.isBehind) this.started.settle!();
        for (const _ of this.started?.news?.() ?? []) yield;
      } catch (error) {
        // The source is cancelled with this reason.
        await steps.throw(error);
      }
      if (step === PAUSED) yield;
    }
    return this.start();
  }
}
