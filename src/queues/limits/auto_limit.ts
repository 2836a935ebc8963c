// A limit on concurrency that follows the service. By Little's law, the tasks in flight divided by their
// slowdown is how many the service does at full speed. The limit stays somewhat above the highest such
// number, which also probes for more, and sinks when a full limiter reaches less.

const FIRST_CAPACITY = 3;
/** The limit is so many times the capacity, plus enough to make it 2 for a capacity of 1. */
const HEADROOM = 1.25;
const SPARE = 0.3;
/** Until tasks first slow down by more than this, the limit doubles. */
const FIRST_SLOWDOWN = 1.3;
/** The limit is judged after a round of so many tasks, or of so many for each that may run. */
const ROUND = 24;
const ROUND_FOR_EACH = 1.5;
/** The tasks that a round leaves out at first, for each that may run. */
const SETTLING = { doubling: 1, following: 0, checking: 2 };
/** With this share of the limit in flight the limiter is full, and with that of the capacity the service is calm. */
const FULL = 0.85;
const CALM = 0.65;
/** A round that reaches less moves the capacity by this share of the difference. */
const SINKING = 1 / 3;
/** Once the capacity has sunk to this share, either the service has shrunk or the work has grown. */
const SUSPECT = 0.65;
/** A kind's usual length is the mean of so many calm tasks. Until there are a few, any task counts. */
const MEMORY = 100;
const FEWEST = 12;

/** A task under this share of its kind's recent mean took a shortcut, such as a cache, and says nothing of the workers. */
const SHORTCUT = 0.3;
/** A limiter that stays full sees no calm task. So it checks after so many full rounds, and then ever more rarely. */
const FIRST_FULL_ROUNDS = 6;

/** A kind is held up if it takes so many times its usual length, and spared if it takes less than that. */
const HELD_UP = 6;
const SPARED = 1.5;

/** Of one kind: the mean of so many calm tasks, and in milliseconds that of all the recent ones. */
interface Lengths {
  count: number;
  mean: number;
  /** The least that the mean has been, as milliseconds. It can creep up behind a queue that grows slowly. */
  least: number;
  lately: number;
  /** The same without those that took a shortcut. */
  counted: number;
}

/** Sums over some tasks. Slowdowns, like all lengths here, are logarithms. */
function newRound(toSkip: number) {
  return { toSkip, tasks: 0, inFlight: 0, slowdown: 0 };
}

export class AutoLimit {
  value: number;
  readonly #min: number;
  readonly #max: number;
  /** While checking, the limit is lowered for a round, to see whether tasks are slow even with room to spare. */
  #phase: "doubling" | "following" | "checking" = "doubling";
  #capacity = FIRST_CAPACITY;
  /** The highest capacity since the last check. */
  #highest = 0;
  /** By kind: its usual length, less the drift that checks have found in all lengths. */
  readonly #usual: Lengths[] = [];
  #drift = 0;
  #round = newRound(FIRST_CAPACITY);
  #lastSlowdown = 0;
  /** The kind of a task that was held up, until room has been made for it. */
  #heldUp: Lengths | undefined;
  #fullRounds = 0;
  #nextCheck = FIRST_FULL_ROUNDS;

  constructor(min: number, max: number) {
    this.#min = min;
    this.#max = max;
    this.value = this.#clamped(FIRST_CAPACITY);
  }

  /** Hears that a task took so many milliseconds, with so many in flight on average. */
  learn(kind: number, length: number, inFlight: number): void {
    const round = this.#round;
    this.#usual[kind] ??= { count: 0, mean: 0, least: Infinity, lately: length, counted: length };
    const usual = this.#usual[kind];
    usual.lately += (length - usual.lately) / FEWEST;
    if (length < SHORTCUT * usual.lately) return;
    usual.counted += (length - usual.counted) / FEWEST;
    if (Math.min(length, usual.counted) > HELD_UP * usual.least) this.#heldUp = usual;
    if (this.#isSpared(usual) && inFlight > FULL * this.value) return this.#makeRoom();
    // A check begins once the crowd from before it has gone.
    if (this.#phase === "checking" && inFlight > this.value) return;
    round.toSkip--;
    // Just after the limit has jumped, the tasks that end are older or shorter than most.
    if (round.toSkip >= 0) return;
    round.tasks++;
    round.inFlight += inFlight;
    round.slowdown += this.#slowdownOf(usual, Math.log(length + 0.001) - this.#drift, inFlight);
    if (round.tasks < Math.max(ROUND, ROUND_FOR_EACH * this.value)) return;
    if (this.#phase === "checking") this.#endCheck(round.slowdown / round.tasks);
    else this.#endRound(round.inFlight / round.tasks, Math.max(0, round.slowdown / round.tasks));
    const factor = { doubling: 2, following: HEADROOM, checking: CALM }[this.#phase];
    this.value = this.#clamped(factor * this.#capacity + (this.#phase === "checking" ? 0 : SPARE));
    this.#round = newRound(SETTLING[this.#phase] * this.value);
  }

  /** Behind one queue, a quick kind is slowed no less than a slow one. If it is not, the slow one waits elsewhere. */
  #isSpared(kind: Lengths): boolean {
    return this.#heldUp !== undefined && kind.least < this.#heldUp.least &&
      kind.counted < SPARED * kind.least;
  }

  /** The tasks that wait elsewhere are taking the places of those that need not wait, so the limit grows at once. */
  #makeRoom(): void {
    this.value = this.#clamped(HEADROOM * this.value + 1);
    this.#capacity = this.value / HEADROOM;
    this.#phase = "following";
    this.#heldUp = undefined;
    this.#fullRounds = 0;
    this.#round = newRound(0);
  }

  #slowdownOf(usual: Lengths, length: number, inFlight: number): number {
    // In a check, a kind that is well known shows the drift, and any other is still learning its own length.
    const isCalm = this.#phase === "checking"
      ? this.#isLarge && usual.count < MEMORY
      : inFlight <= Math.max(1, CALM * this.#capacity);
    if (isCalm || usual.count < FEWEST) {
      const crowding = isCalm || this.#phase !== "following" ? 0 : this.#lastSlowdown;
      usual.count = Math.min(MEMORY, usual.count + 1);
      usual.mean += (length - crowding - usual.mean) / usual.count;
      if (usual.count >= FEWEST) {
        usual.least = Math.min(usual.least, Math.exp(usual.mean + this.#drift));
      }
    }
    return length - usual.mean;
  }

  #endRound(inFlight: number, slowdown: number): void {
    const reached = inFlight / Math.exp(slowdown);
    const isFull = inFlight > FULL * this.value;
    this.#lastSlowdown = slowdown;
    if (reached > this.#capacity) this.#capacity = reached;
    else if (isFull) this.#capacity += SINKING * (Math.max(1, reached) - this.#capacity);
    this.#highest = Math.max(this.#highest, this.#capacity);
    // The first lengths were learnt in a rush, so they are checked too.
    const hasOvershot = this.#phase === "doubling" && isFull && slowdown > Math.log(FIRST_SLOWDOWN);
    this.#fullRounds = isFull ? this.#fullRounds + 1 : 0;
    const isDue = this.#isLarge && this.#fullRounds >= this.#nextCheck;
    if (isDue) this.#nextCheck *= 3;
    if (hasOvershot || isDue || this.#capacity < SUSPECT * this.#highest) this.#phase = "checking";
  }

  /** What slowdown is left with room to spare is in the work itself. */
  #endCheck(slowdown: number): void {
    this.#drift += slowdown;
    this.#capacity = Math.max(1, Math.min(this.#highest, this.#capacity * Math.exp(slowdown)));
    this.#highest = this.#capacity;
    this.#phase = "following";
  }

  /** A check is then over in a few task lengths. */
  get #isLarge(): boolean {
    return ROUND_FOR_EACH * this.#capacity > ROUND;
  }

  #clamped(limit: number): number {
    return Math.max(this.#min, Math.min(this.#max, Math.round(limit)));
  }
}
