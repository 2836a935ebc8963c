// Counts jobs by time and by weight, in bounded memory.

/** Jobs counted by their verdict. */
export interface Bin {
  accepted: number;
  late: number;
}

export type Verdict = keyof Bin;

const MOST_BINS = 4096;

/** Jobs by step. Only bins in use are kept, and they widen so that there are never many. */
export class TimeHistogram {
  /** The steps in a bin: 1, 2, 10, 20, 100 and so on, of which round lengths are multiples. */
  width = 1;
  /** By `floor(step / width)`. */
  bins: Map<number, Bin> = new Map();

  /** `amount` is 1 to count jobs, or a job's length to count work. */
  add(step: number, verdict: Verdict, amount: number): void {
    count(binOf(this.bins, Math.floor(step / this.width)), verdict, amount);
    while (this.bins.size > MOST_BINS) {
      const factor = String(this.width).startsWith("1") ? 2 : 5;
      this.bins = regrouped(this.bins, (key) => Math.floor(key / factor));
      this.width *= factor;
    }
  }
}

/** Jobs by weight, to three digits, so that any round bounds can be drawn afterwards. */
export class WeightHistogram {
  /** By 1000 times the power of ten, plus the three digits. */
  readonly #bins = new Map<number, Bin>();

  add(weight: number, verdict: Verdict): void {
    // Weights too small to tell from nothing are drawn as nothing.
    const power = weight < 1e-20 ? 0 : Math.floor(Math.log10(weight)) - 2;
    const digits = Math.min(999, Math.floor(weight / 10 ** power + 1e-9));
    count(binOf(this.#bins, 1000 * power + digits), verdict, 1);
  }

  /** By the least weight in each. */
  get bins(): Map<number, Bin> {
    return regrouped(this.#bins, (key) => {
      const power = Math.floor(key / 1000);
      return Number(`${key - 1000 * power}e${power}`);
    });
  }
}

/** The same jobs under other keys, in rising order. */
export function regrouped(
  bins: Iterable<[number, Bin]>,
  keyOf: (key: number) => number,
): Map<number, Bin> {
  const groups = new Map<number, Bin>();
  for (const [key, { accepted, late }] of bins) {
    const group = binOf(groups, keyOf(key));
    group.accepted += accepted;
    group.late += late;
  }
  return new Map([...groups].sort(([a], [b]) => a - b));
}

/** The key up to which `share` of the jobs lie. `bins` are in rising order. */
export function quantile(bins: Map<number, Bin>, share: number): number {
  let left = share * jobsIn(bins.values());
  for (const [key, { accepted, late }] of bins) {
    left -= accepted + late;
    if (left <= 0) return key;
  }
  return 0;
}

export function jobsIn(bins: Iterable<Bin>): number {
  return [...bins].reduce((sum, bin) => sum + bin.accepted + bin.late, 0);
}

/** It names each count, since `bin[verdict]` is slow. */
function count(bin: Bin, verdict: Verdict, amount: number): void {
  if (verdict === "late") bin.late += amount;
  else bin.accepted += amount;
}

function binOf(bins: Map<number, Bin>, key: number): Bin {
  let bin = bins.get(key);
  if (bin === undefined) {
    bin = { accepted: 0, late: 0 };
    bins.set(key, bin);
  }
  return bin;
}
