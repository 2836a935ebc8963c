// A limiter's monotonic clock, and its one timer.

/** A timer that is set for longer than this many milliseconds rings at once. */
const LONGEST_TIMER = 2 ** 31 - 1;
/** `Date.now` has whole milliseconds, so a smaller change than this says nothing of the system's clock. */
const LEAST_DRIFT = 3;

export class Clock {
  readonly #ring: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #ringsAt = Infinity;
  #epoch = -Infinity;

  /** `onAlarm` may be called too early, and must then set the alarm again. */
  constructor(onAlarm: () => void) {
    this.#ring = () => {
      this.#timer = undefined;
      this.#ringsAt = Infinity;
      onAlarm();
    };
  }

  now(): number {
    return performance.now();
  }

  /** What to add to a time to get Unix milliseconds, by the system's clock as it is set `now`. */
  epoch(now: number): number {
    const seen = Date.now() - now;
    if (Math.abs(seen - this.#epoch) >= LEAST_DRIFT) this.#epoch = seen;
    return this.#epoch;
  }

  /** Makes sure of an alarm at `time` or before. An earlier one stays, since timers are dear. */
  wakeBy(time: number, now: number): void {
    if (time >= this.#ringsAt) return;
    this.silence();
    this.#ringsAt = time;
    this.#timer = setTimeout(
      this.#ring,
      Math.min(LONGEST_TIMER, Math.max(0, Math.ceil(time - now))),
    );
  }

  silence(): void {
    if (this.#timer !== undefined) clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#ringsAt = Infinity;
  }
}
