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
    for (let level = 0; level < this.#levels.length; level++, place >>= 5) {
      const words = this.#levels[level];
      const word = words[place >> 5];
      words[place >> 5] = word | 1 << place;
      if (word !== 0) return;
    }
  }

  delete(place: number): void {
    for (let level = 0; level < this.#levels.length; level++, place >>= 5) {
      const words = this.#levels[level];
      words[place >> 5] &= ~(1 << place);
      if (words[place >> 5] !== 0) return;
    }
  }

  /** The first member from `from` up to `to`, or -1. */
  first(from: number, to: number): number {
    const levels = this.#levels;
    let level = 0;
    for (let last = to - 1, at = from; at <= last; at = (at >> 5) + 1, last >>= 5, level++) {
      const bits = levels[level][at >> 5] & -1 << at;
      if (bits === 0) continue;
      for (at = at & ~31 | lowestBit(bits); level > 0; level--) {
        at = at << 5 | lowestBit(levels[level - 1][at]);
      }
      return at < to ? at : -1;
    }
    return -1;
  }

  /** The last member from `from` up to `to`, or -1. */
  last(from: number, to: number): number {
    const levels = this.#levels;
    let level = 0;
    for (let first = from, at = to - 1; at >= first; at = (at >> 5) - 1, first >>= 5, level++) {
      const bits = levels[level][at >> 5] & ~(-2 << at);
      if (bits === 0) continue;
      for (at = at & ~31 | highestBit(bits); level > 0; level--) {
        at = at << 5 | highestBit(levels[level - 1][at]);
      }
      return at >= from ? at : -1;
    }
    return -1;
  }
}

function highestBit(bits: number): number {
  return 31 - Math.clz32(bits);
}

function lowestBit(bits: number): number {
  return highestBit(bits & -bits);
}
