// Standard error: messages, and on a terminal a line of progress.

import type { FeedError } from "../model/feed_error.ts";
import type { Results } from "../views/results.ts";
import { counted, grouped, sentence } from "../views/words.ts";
import type { Host } from "./host.ts";
import { writeAll } from "./io.ts";
import { whereAndWhat } from "./messages.ts";

/** How many skipped records get a message of their own. */
const NAMED = 5;
/** In milliseconds. */
const FIRST_PROGRESS = 1000, PROGRESS_EVERY = 200;

export class Status {
  quiet = false;
  readonly #host: Host;
  readonly #began = performance.now();
  #nextProgress = this.#began + FIRST_PROGRESS;
  #showsProgress = false;
  #skipped = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  say(message: string): void {
    this.clear();
    this.#write(`punctual: ${message}\n`);
  }

  warn(message: string): void {
    if (!this.quiet) this.say(`warning: ${message}`);
  }

  skipped(error: FeedError): void {
    if (++this.#skipped <= NAMED && !this.quiet) this.say(`skipped ${whereAndWhat(error)}`);
  }

  /** `share` is how much of the input has been read, or NaN. */
  progress(jobs: number, share: number): void {
    if (this.quiet || !this.#host.stderr.isTerminal) return;
    const now = performance.now();
    if (now < this.#nextProgress) return;
    this.#nextProgress = now + PROGRESS_EVERY;
    const rate = grouped(Math.round(jobs * 1000 / (now - this.#began)));
    const done = share <= 1 ? `, ${Math.floor(100 * share)}%` : "";
    const line = `${counted(jobs, "job")}, ${rate} a second${done}`;
    this.#write(`\r${line.slice(0, (this.#host.columns() ?? 80) - 1)}\x1b[K`);
    this.#showsProgress = true;
  }

  /** Wipes the line of progress, so that something else can be written. */
  clear(): void {
    if (this.#showsProgress) this.#write("\r\x1b[K");
    this.#showsProgress = false;
  }

  /** Ends a run. The count of skipped records is told even when all else is quiet. */
  close(results: Results | undefined): void {
    this.clear();
    if (results && !this.quiet && this.#host.stderr.isTerminal) this.say(sentence(results.tally()));
    else if (this.#skipped > 0) this.say(`skipped ${counted(this.#skipped, "invalid record")}`);
  }

  #write(text: string): void {
    try {
      writeAll(this.#host.stderr, "standard error", new TextEncoder().encode(text));
    } catch {
      // With standard error gone there is nobody left to tell.
    }
  }
}
