// Estimates the distribution of service times: a histogram with four buckets to a doubling, whose
// counts decay. Lengths here are multiples of some typical one.

import { edgeOf, levelOf } from "../../base/levels.ts";

const PRECISION = 2;
/** The buckets reach from 2^-24 to 2^24, and 1 begins the middle one. */
const BUCKETS = 192;
/** Where each bucket begins. */
const EDGES = Float64Array.from(
  { length: BUCKETS + 1 },
  (_, bucket) => edgeOf(bucket - BUCKETS / 2, PRECISION),
);
/** Each new length leaves so much of the old ones, so about 500 count. */
const FADING = 0.998;
/** About so many results make up the share of successes. */
const RECENT_RESULTS = 20;
const LEAST_SUCCESS = 0.001;
/** A wider forecast counts as so many lengths of a narrower one. */
const WIDER_SAMPLES = 6;
/** The figures are worked out again after this share of new lengths, and after this many at most. */
const STALE_SHARE = 1 / 8;
const STALE_COUNT = 32;

export class Forecast {
  /** How many lengths have been seen. */
  samples = 0;
  /** The mean length. It is 1 until there is a sample here or in a wider forecast. */
  mean = 1;

  /** The share of recent jobs that did not fail. It never quite reaches 0. */
  successShare = 1;
  readonly #wider: Forecast | undefined;
  /** For each bucket, the jobs that ended in it, and those that were stopped in it. */
  readonly #ended = new Float32Array(BUCKETS);
  readonly #stopped = new Float32Array(BUCKETS);
  /** What the next length counts for. It grows, so that the old counts need not be touched. */
  #increment = 1;
  /** The buckets in use, from the first to just after the last. */
  #from = BUCKETS;
  #to = 0;
  /** For each edge: the chance that a length is below it, and the mean of the lesser of the two. */
  readonly #below = new Float32Array(BUCKETS + 1);
  readonly #capped = new Float32Array(BUCKETS + 1);
  /** The same range as of those figures, and the samples here and in the widest forecast at which they are stale. */
  #first = BUCKETS;
  #last = 0;
  #staleAt = 1;
  #widestStaleAt = 1;
  readonly #widest: Forecast;

  /** `wider` is of more jobs, these among them. It stands in while there are few here. */
  constructor(wider?: Forecast) {
    this.#wider = wider;
    this.#widest = wider ? wider.#widest : this;
  }

  /** A job that was stopped says only that it was at least so long. */
  add(length: number, wasStopped: boolean): void {
    this.#count(bucketOf(length), wasStopped);
  }

  /** The same for this forecast and every wider one. */
  addToAll(length: number, wasStopped: boolean): void {
    const bucket = bucketOf(length);
    this.#count(bucket, wasStopped);
    for (let wider = this.#wider; wider; wider = wider.#wider) wider.#count(bucket, wasStopped);
  }

  addResult(hasFailed: boolean): void {
    this.successShare += ((hasFailed ? LEAST_SUCCESS : 1) - this.successShare) / RECENT_RESULTS;
  }

  /** Lets go of all that has been seen, which has turned out to be out of date. */
  forget(): void {
    this.#ended.fill(0);
    this.#stopped.fill(0);
    this.successShare = 1;
    this.#staleAt = 0;
  }

  #count(bucket: number, wasStopped: boolean): void {
    (wasStopped ? this.#stopped : this.#ended)[bucket] += this.#increment;
    this.#from = Math.min(this.#from, bucket);
    this.#to = Math.max(this.#to, bucket + 1);
    this.samples++;
    this.#increment /= FADING;
    if (this.#increment > 1e6) this.#rescale();
  }

  /** Brings the figures up to date, if enough has been learnt. */
  update(): void {
    const seen = this.#widest.samples;
    if (this.samples < this.#staleAt && seen < this.#widestStaleAt) return;
    this.#wider?.update();
    this.#staleAt = this.samples + Math.min(STALE_COUNT, STALE_SHARE * this.samples + 1);
    this.#widestStaleAt = seen + Math.min(8 * STALE_COUNT, seen + 1);
    this.#estimate();
  }

  /** The chance that a length is at most `limit`. */
  chanceWithin(limit: number): number {
    const bucket = bucketOf(limit);
    if (bucket >= this.#last) return 1;
    return bucket < this.#first ? 0 : between(this.#below, bucket, limit);
  }

  /** The mean time that a job takes if it is stopped at `limit`. */
  meanWithin(limit: number): number {
    const bucket = bucketOf(limit);
    if (bucket >= this.#last) return this.mean;
    return bucket < this.#first ? limit : between(this.#capped, bucket, limit);
  }

  /** Kaplan and Meier's estimate: a stopped job's share passes to the longer ones. */
  #estimate(): void {
    const wider = this.#wider;
    const hasWider = wider !== undefined && wider.#last > 0;
    const first = hasWider ? Math.min(this.#from, wider.#first) : this.#from;
    const last = hasWider ? Math.max(this.#to, wider.#last) : this.#to;
    if (last === 0) return;
    const borrowed = hasWider ? WIDER_SAMPLES * this.#increment : 0;
    let atRisk = borrowed;
    for (let bucket = first; bucket < last; bucket++) {
      atRisk += this.#ended[bucket] + this.#stopped[bucket];
    }
    let left = 1;
    let capped = EDGES[first];
    let bucket = first;
    this.#below[first] = 0;
    this.#capped[first] = capped;

    // If the longest jobs were all stopped, they are taken to be about twice as long.
    for (; bucket < last || (left > 1e-6 && bucket < BUCKETS); bucket++) {
      const ended = this.#ended[bucket] + (hasWider ? borrowed * wider.#shareOf(bucket) : 0);
      const hazard = bucket >= last
        ? 1 / Math.max(1, this.#to + 4 - bucket)
        : Math.min(1, ended / atRisk) || 0;
      capped += left * (1 - hazard / 2) * (EDGES[bucket + 1] - EDGES[bucket]);
      left *= 1 - hazard;
      atRisk = Math.max(0, atRisk - ended - this.#stopped[bucket]);
      this.#below[bucket + 1] = 1 - left;
      this.#capped[bucket + 1] = capped;
    }
    this.#first = first;
    this.#last = bucket;
    this.mean = capped;
  }

  #shareOf(bucket: number): number {
    return bucket < this.#first || bucket >= this.#last
      ? 0
      : this.#below[bucket + 1] - this.#below[bucket];
  }

  #rescale(): void {
    for (let bucket = this.#from; bucket < this.#to; bucket++) {
      this.#ended[bucket] /= this.#increment;
      this.#stopped[bucket] /= this.#increment;
    }
    this.#increment = 1;
  }
}

/** A length on an edge belongs to the bucket below, so that jobs of one length are sure to fit it. */
function bucketOf(length: number): number {
  return Math.max(0, Math.min(BUCKETS - 1, levelOf(length * (1 - 1e-9), PRECISION) + BUCKETS / 2));
}

function between(values: Float32Array, bucket: number, at: number): number {
  const share = Math.max(
    0,
    Math.min(1, (at - EDGES[bucket]) / (EDGES[bucket + 1] - EDGES[bucket])),
  );
  return values[bucket] + share * (values[bucket + 1] - values[bucket]);
}
