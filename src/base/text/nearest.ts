// Finds the word that a misspelt one was meant to be.

/** Undefined if none is near. A word that it begins counts as one letter off. */
export function nearest(typed: string, words: Iterable<string>): string | undefined {
  const word = typed.toLowerCase().slice(0, 100);
  let best: string | undefined;
  let least = Math.min(3, Math.floor(word.length / 2) + 1);
  for (const other of words) {
    const known = other.toLowerCase().slice(0, 100);
    const gap = word.length > 2 && known.startsWith(word) ? 1 : distance(word, known);
    if (gap < least) [best, least] = [other, gap];
  }
  return best;
}

/** The edit distance: the fewest letters to add, drop or change to turn `a` into `b`. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, length) => length);
  for (const letter of a) {
    const next = [row[0] + 1];
    for (let at = 0; at < b.length; at++) {
      next.push(Math.min(next[at] + 1, row[at + 1] + 1, row[at] + (letter === b[at] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}
