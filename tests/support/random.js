/** A seeded source of choices (xorshift). */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const random = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  random.below = (limit) => Math.floor(random() * limit);
  random.pick = (items) => items[random.below(items.length)];
  random.list = (length, make) => Array.from({ length }, (_, index) => make(index));
  random.shuffle = (items) =>
    items.map((item) => [random(), item]).sort((a, b) => a[0] - b[0]).map(([, item]) => item);
  /** Cuts bytes or text at random places. */
  random.cut = (whole, longest) => {
    const chunks = [];
    for (let at = 0; at < whole.length;) {
      const length = 1 + random.below(longest);
      chunks.push(whole.slice(at, at + length));
      at += length;
    }
    return chunks;
  };
  return random;
}

/** Whether this is the long run, which has every seed and the tests that take seconds. */
export const IS_LONG = Deno.env.has("LONG_TESTS");

export const longTest = (name, fn) => Deno.test({ name, fn, ignore: !IS_LONG });

/** Runs `check` once for each seed, or in the quick run for a fifth of them. It names the seed that fails. */
export async function forSeeds(count, check) {
  for (let seed = 0; seed < (IS_LONG ? count : count / 5); seed++) {
    try {
      await check(seeded(seed), seed);
    } catch (error) {
      throw new Error(`with seed ${seed}`, { cause: error });
    }
  }
}
