// A set of places that finds its next member in either direction in a few steps: a tree of bits, in which
// each word has a bit for each of the 32 words below it that is not 0.

export class PlaceSet {
  /** The leaves first. */
  readonly #levels: Int32Array[] = [];

  /** It has all the places from 0 up to `count`, and a few more. */
  constructor(count: number) {
    for (
      let words = (count >> 5) + 1;
      this.#levels.at(-1)?.length !== 1;
      words = (words + 31) >> 5
    ) {
      const level = new Int32Array(words).fill(-1);
      const below = this.#levels.at(-1)?.length ?? 0;
      if (below & 31) level[words - 1] = ~(-1 << below);
      this.#levels.push(level);
    }
  }

  add(place: number): void {
    for (let level = 0; level < this.#levels.length; level++) {
      const words = this.#levels[level];
      const word = words[place >> 5];
      words[place >> 5] = word | 1 << place;
      if (word !== 0) return;
      place >>= 5;
    }
  }

  delete(place: number): void {
    for (let level = 0; level < this.#levels.length; level++) {
      const words = this.#levels[level];
      words[place >> 5] &= ~(1 << place);
      if (words[place >> 5] !== 0) return;
      place >>= 5;
    }
  }

  /** The first member from `from` up to `to`, or -1. */
  first(from: number, to: number, level = 0): number {
    if (from >= to) return -1;
    const words = this.#levels[level];
    const bits = words[from >> 5] & -1 << from;
    const word = bits !== 0 ? from >> 5 : this.first((from >> 5) + 1, (to + 31) >> 5, level + 1);
    const found = word < 0 ? to : word << 5 | lowestBit(bits || words[word]);
    return found < to ? found : -1;
  }

  /** The last member from `from` up to `to`, or -1. */
  last(from: number, to: number, level = 0): number {
    if (from >= to) return -1;
    const words = this.#levels[level];
    const bits = words[(to - 1) >> 5] & ~(-2 << (to - 1));
    const word = bits !== 0 ? (to - 1) >> 5 : this.last(from >> 5, (to - 1) >> 5, level + 1);
    const found = word < 0 ? -1 : word << 5 | highestBit(bits || words[word]);
    return found >= from ? found : -1;
  }
}

function highestBit(bits: number): number {
  return 31 - Math.clz32(bits);
}

function lowestBit(bits: number): number {
  return highestBit(bits & -bits);
}
