// Decides when to try a kind of job that a policy no longer runs. Such a kind is never measured again, so
// without a trial it would stay locked out long after it had recovered.

/** A kind is passed over if so many of its jobs have come, in so many of their windows, and none has ended. */
const FEWEST_PASSED_OVER = 4;
const WINDOWS = 2;
/** Trials take at most about one part in so many of the machines' time. */
const RATION = 8;
/** A kind has recovered once so many trials in a row have gone well. */
const CONFIRMATIONS = 3;

/** What is known of one kind. */
export class KindRecord {
  /** The jobs that have come since one last ended, and when the first of them did. */
  unseen = 0;
  unseenSince = 0;
  /** The trials that have gone well in a row, and those that may follow at once. */
  successes = 0;
  granted = 0;
}

export class Trials {
  #nextAt = -Infinity;

  /** Whether a job that comes `now` is to be a trial. `length` is what it is expected to take. */
  isDue(kind: KindRecord, now: number, window: number, length: number, machines: number): boolean {
    if (kind.unseen === 0) kind.unseenSince = now;
    kind.unseen++;
    if (kind.granted > 0) {
      kind.granted--;
      return true;
    }
    const isPassedOver = kind.unseen > FEWEST_PASSED_OVER &&
      now - kind.unseenSince > WINDOWS * window;
    if (!isPassedOver || now < this.#nextAt || Number.isNaN(length)) return false;
    // Other kinds that are passed over get their turn first.
    kind.unseen = 0;
    kind.successes = 0;
    this.#nextAt = now + RATION * length / machines;
    return true;
  }

  /** Hears how a trial went, and says whether its kind has now recovered. */
  hasRecovered(kind: KindRecord, wentWell: boolean): boolean {
    kind.successes = wentWell ? kind.successes + 1 : 0;
    kind.granted = kind.successes === 1 ? CONFIRMATIONS - 1 : wentWell ? kind.granted : 0;
    return kind.successes === CONFIRMATIONS;
  }
}
