// The `Limiter`: the dispatcher under a real clock, with promises. A user's code is called only
// while the dispatcher is at rest, so it may call back in.

import { NONE } from "../../base/collections/columns.ts";
import { IndexedQueue } from "../../base/collections/indexed_queue.ts";
import { show } from "../../base/text/escape.ts";
import { Dispatcher, type JobOutcome, type Refusal } from "../dispatcher.ts";
import { AutoLimit } from "../limits/auto_limit.ts";
import { AbortWatch } from "./abort_watch.ts";
import { Clock } from "./clock.ts";
import { LateError } from "./late_error.ts";
import {
  checkCount,
  checkLimiterOptions,
  checkTaskOptions,
  type LimiterOptions,
  millisecondsOf,
  type Outcome,
  rangeOf,
  type TaskOptions,
} from "./limiter_options.ts";
import { middlewareOf } from "./middleware.ts";
import type { WrapOptions } from "./requests.ts";
import { Counts, type LimiterStats } from "./stats.ts";
import { TaskContext, Ticket } from "./ticket.ts";
import { wrapHandler } from "./wrap.ts";

const NO_OPTIONS: TaskOptions = {};

/**
 * Runs at most so many tasks at once. Under overload it gets the most weight done on time, and
 * refuses the rest by their deadlines. It is the code that `punctual advise` replays.
 *
 * @example
 * ```ts
 * import { Limiter } from "@punctual/schedule/queue";
 * import assert from "node:assert/strict";
 *
 * const limiter = new Limiter({ concurrency: 4, within: 60_000 });
 * assert.equal(await limiter.run(() => 6 * 7, { kind: "sums" }), 42);
 * ```
 */
export class Limiter {
  readonly #dispatcher: Dispatcher<Ticket>;
  readonly #within: number;
  readonly #onOutcome: ((outcome: Outcome) => void) | undefined;
  #concurrency: number;
  #auto: AutoLimit | undefined;
  /** For an automatic limit, by job: the tasks that ran once it had begun. */
  readonly #runningAtStart: number[] = [];
  readonly #observesOnly: boolean;
  readonly #counts = new Counts();
  readonly #clock = new Clock(() => this.#onAlarm());
  readonly #aborts = new AbortWatch<Ticket>((tickets, reason) => this.#onAbort(tickets, reason));
  /** Under `cancel`, the running tasks that have yet to be told to stop, by deadline. */
  readonly #toStop: IndexedQueue | undefined;
  /** Outcomes that `onOutcome` has yet to hear. */
  #untold: Outcome[] = [];
  #isTelling = false;
  #idleWaiters: (() => void)[] = [];
  #isClosed = false;
  #handedIn = 0;

  /** Throws a `RangeError` or a `TypeError` on a bad option. */
  constructor(options: LimiterOptions = {}) {
    checkLimiterOptions(options);
    const { concurrency = 1, within = Infinity, observeOnly = false } = options;
    const { policy = "adaptive", cancel = false, maxWaiting = Infinity } = observeOnly
      ? { policy: "fifo" } as LimiterOptions
      : options;
    this.#auto = typeof concurrency === "number"
      ? undefined
      : new AutoLimit(...rangeOf(concurrency));
    this.#concurrency = this.#auto?.value ?? concurrency as number;
    const rules = { policy, machines: this.#concurrency, blind: true, cancel, maxWaiting };
    this.#dispatcher = new Dispatcher(rules, (outcome) => this.#conclude(outcome));
    this.#within = millisecondsOf("within", within);
    this.#observesOnly = observeOnly;
    this.#onOutcome = options.onOutcome;
    this.#toStop = cancel ? new IndexedQueue() : undefined;
  }

  /** How many tasks may run at once. Setting it ends `"auto"`, and lowering it stops no task. */
  get concurrency(): number {
    return this.#concurrency;
  }

  set concurrency(count: number) {
    checkCount("concurrency", count, 1);
    this.#auto = undefined;
    this.#limitTo(count);
    this.#advance(this.#clock.now());
  }

  /** How many tasks wait. */
  get size(): number {
    return this.#dispatcher.waiting;
  }

  /** How many tasks run. */
  get pending(): number {
    return this.#dispatcher.running;
  }

  /**
   * Runs a task when its turn comes, in the caller's async context, and settles as it does. If it
   * never starts, this rejects with a `LateError`, or with the reason of the caller's signal.
   */
  run<Value>(
    task: (context: { readonly signal: AbortSignal }) => Value | PromiseLike<Value>,
    options: TaskOptions = NO_OPTIONS,
  ): Promise<Value> {
    // `then` is called here and now, which is what carries the caller's async context to the task.
    return new Promise<number | { error: unknown }>((resume) => {
      if (typeof task !== "function") {
        throw new TypeError(`the task must be a function, not ${show(task)}`);
      }
      checkTaskOptions(options);
      this.#admit(
        new Ticket(task, options, this.#counts.of(options.kind), resume),
        options,
      );
    }).then(this.#execute) as Promise<Value>;
  }

  /**
   * A fetch handler that runs `handler` as a task. It answers a refused request with 503 and
   * `Retry-After`, and drops a waiting one whose client has gone.
   */
  wrap<Rest extends unknown[]>(
    handler: (request: Request, ...rest: Rest) => Response | Promise<Response>,
    options: WrapOptions = {},
  ): (request: Request, ...rest: Rest) => Promise<Response> {
    return wrapHandler(this, this.#toStop !== undefined, handler, options);
  }

  /**
   * Middleware for Node's servers and for Express, which does as `wrap` does. A request holds its worker
   * until its response closes.
   */
  middleware<Incoming = { url?: string; method?: string; headers: Record<string, unknown> }>(
    options: WrapOptions<Incoming> = {},
  ): (request: object, response: object, next: (error?: never) => unknown) => void {
    return middlewareOf(
      this,
      this.#toStop !== undefined,
      options as WrapOptions<unknown>,
    ) as ReturnType<
      Limiter["middleware"]
    >;
  }

  /** The limiter as it is now, and its counts from the start. It takes a step for each kind. */
  stats(): LimiterStats {
    const kinds = this.#counts.all.map((counts) => counts.snapshot());
    return { concurrency: this.#concurrency, waiting: this.size, running: this.pending, kinds };
  }

  /** Resolves once no task waits or runs. */
  onIdle(): Promise<void> {
    return this.#isIdle
      ? Promise.resolve()
      : new Promise((resolve) => this.#idleWaiters.push(resolve));
  }

  /** Refuses the waiting tasks and all new ones, and resolves once the running ones have settled. */
  close(): Promise<void> {
    this.#isClosed = true;
    this.#dispatcher.close();
    this.#advance(this.#clock.now());
    return this.onIdle();
  }

  #limitTo(count: number): void {
    this.#concurrency = count;
    this.#dispatcher.setMachines(count);
  }

  get #isIdle(): boolean {
    return this.#dispatcher.waiting === 0 && this.#dispatcher.running === 0;
  }

  #admit(
    ticket: Ticket,
    { weight = 1, within = this.#within, deadline: due, length = NaN }: TaskOptions,
  ): void {
    const { signal } = ticket;
    const now = this.#clock.now();
    if (this.#onOutcome !== undefined || due !== undefined) ticket.epoch = this.#clock.epoch(now);
    const deadline = due === undefined
      ? now + millisecondsOf("within", within)
      : Number(due) - ticket.epoch;
    if (signal?.aborted || this.#isClosed) {
      const result = signal?.aborted ? "aborted" : "closed";
      this.#conclude({
        item: ticket,
        job: NONE,
        weight,
        release: now,
        deadline,
        start: NaN,
        end: NaN,
        result,
      });
    } else {
      if (signal !== undefined) this.#aborts.add(signal, ticket);
      const order = this.#handedIn;
      this.#handedIn++;
      const arrival = {
        item: ticket,
        order,
        release: now,
        deadline,
        weight,
        length: millisecondsOf("length", length),
        kind: ticket.counts.number,
      };
      ticket.job = this.#dispatcher.arrive(arrival);
    }
    this.#advance(now);
  }

  /** Does all that follows from any event. */
  #advance(now: number): void {
    const dispatcher = this.#dispatcher;
    while (
      dispatcher.waiting > 0 && (dispatcher.running < this.#concurrency || this.#observesOnly)
    ) {
      const job = dispatcher.start(now);
      if (job === NONE) break;
      const ticket = dispatcher.items[job]!;
      ticket.context = new TaskContext();
      if (this.#auto !== undefined) this.#runningAtStart[job] = dispatcher.running;
      this.#toStop?.push(job, dispatcher.jobs.deadline[job], 0);
      ticket.resume(job);
    }
    dispatcher.makeRoom(now);
    if (this.#isIdle) this.#clock.silence();
    else this.#clock.wakeBy(Math.min(dispatcher.nextExpiry, this.#toStop?.topKey ?? Infinity), now);
    if (this.#untold.length > 0) this.#tellOutcomes();
    if (this.#idleWaiters.length === 0 || !this.#isIdle) return;
    for (const resolve of this.#idleWaiters.splice(0)) resolve();
  }

  readonly #execute = (job: number | { error: unknown }): unknown => {
    // A promise that was rejected before it had a handler would cost Deno a search of all such.
    if (typeof job !== "number") throw job.error;
    const ticket = this.#dispatcher.items[job]!;
    const { task, context, signal } = ticket;

    if (signal?.aborted) return this.#fail(ticket, signal.reason);
    try {
      return Promise.resolve(task(context!)).then((value) => {
        this.#free(ticket, false);
        return value;
      }, (error) => this.#fail(ticket, error));
    } catch (error) {
      return this.#fail(ticket, error);
    }
  };

  #fail(ticket: Ticket, error: unknown): never {
    this.#free(ticket, true);
    throw error;
  }

  #free({ job, stoppedAs, counts }: Ticket, hasFailed: boolean): void {
    const dispatcher = this.#dispatcher;
    const now = this.#clock.now();
    // A quick failure says nothing of the service's speed.
    if (this.#auto !== undefined && (stoppedAs === "late" || !(hasFailed || stoppedAs))) {
      this.#auto.learn(
        counts.number,
        now - dispatcher.jobs.start[job],
        (this.#runningAtStart[job] + dispatcher.running) / 2,
      );
      if (this.#auto.value !== this.#concurrency) this.#limitTo(this.#auto.value);
    }
    if (stoppedAs === undefined) {
      this.#toStop?.remove(job);
      dispatcher.finish(job, now, hasFailed);
    } else dispatcher.stop(job, now, stoppedAs);
    this.#advance(now);
  }

  #onAlarm(): void {
    const now = this.#clock.now();
    const overdue = [];
    while (this.#toStop !== undefined && this.#toStop.topKey <= now) {
      const ticket = this.#dispatcher.items[this.#toStop.pop()]!;
      ticket.stoppedAs = "late";
      overdue.push(ticket);
    }
    this.#dispatcher.expire(now);
    this.#advance(now);
    for (const { context } of overdue) {
      TaskContext.abort(
        context!,
        new DOMException("the task's deadline has passed", "TimeoutError"),
      );
    }
  }

  #onAbort(tickets: Ticket[], reason: unknown): void {
    for (const ticket of tickets) {
      if (ticket.context === undefined) this.#dispatcher.withdraw(ticket.job, "aborted");
      else if (ticket.stoppedAs === undefined) {
        this.#toStop?.remove(ticket.job);
        ticket.stoppedAs = "aborted";
      }
    }
    this.#advance(this.#clock.now());
    for (const { context } of tickets) if (context) TaskContext.abort(context, reason);
  }

  /** The dispatcher's listener. */
  #conclude(
    { item: ticket, weight, release, deadline, start, end, result }: JobOutcome<Ticket>,
  ): void {
    const { kind = null, signal, epoch } = ticket;
    if (signal !== undefined) this.#aborts.delete(signal, ticket);
    if (ticket.context === undefined) {
      ticket.resume({
        error: result === "aborted" ? signal!.reason : new LateError(result as Refusal),
      });
    }
    ticket.counts.add(result, end - start);
    if (this.#onOutcome === undefined) return;
    this.#untold.push({
      kind,
      weight,
      release: unixTime(release, epoch)!,
      deadline: unixTime(deadline, epoch),
      start: unixTime(start, epoch),
      end: unixTime(end, epoch),
      result,
    });
  }

  #tellOutcomes(): void {
    // A call from inside `onOutcome` leaves its outcomes to the outer one.
    if (this.#isTelling) return;
    this.#isTelling = true;
    while (this.#untold.length > 0) {
      for (const outcome of this.#untold.splice(0)) {
        try {
          this.#onOutcome!(outcome);
        } catch (error) {
          console.error("A Limiter's onOutcome has thrown:", error);
        }
      }
    }
    this.#isTelling = false;
  }
}

/** To the microsecond. */
function unixTime(time: number, epoch: number): number | null {
  return Number.isFinite(time) ? Math.round(1000 * (time + epoch)) / 1000 : null;
}
