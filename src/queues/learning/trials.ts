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

/** Counts a job that comes `now`, and says whether its kind should be tried. */
export function isPassedOver(kind: KindRecord, now: number, window: number): boolean {
  if (kind.unseen === 0) kind.unseenSince = now;
  kind.unseen++;
  return kind.granted > 0 ||
    (kind.unseen > FEWEST_PASSED_OVER && now - kind.unseenSince > WINDOWS * window);
}

/** Hears how a trial went, and says whether its kind has now recovered. */
export function hasRecovered(kind: KindRecord, wentWell: boolean): boolean {
  kind.successes = wentWell ? kind.successes + 1 : 0;
  if (kind.successes < 2) kind.granted = wentWell ? CONFIRMATIONS - 1 : 0;
  return kind.successes === CONFIRMATIONS;
}

/** Rations the trials of all kinds. */
export class Trials {
  #nextAt = -Infinity;

  /** Whether a kind that is passed over may have one now. `cost` is its expected length, over the machines. */
  isDue(kind: KindRecord, now: number, cost: number): boolean {
    if (kind.granted > 0) {
      kind.granted--;
      return true;
    }
    if (now < this.#nextAt || Number.isNaN(cost)) return false;
    // Other kinds that are passed over get their turn first.
    kind.unseen = 0;
    kind.successes = 0;
    this.#nextAt = now + RATION * cost;
    return true;
  }
}
