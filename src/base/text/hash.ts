// Hashes text by FNV-1a, which gives the same on every thread. No hash is 0.

export function hashOf(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash || 1;
}

/** With 52 bits, for telling millions of texts apart. */
export function longHashOf(text: string): number {
  return (hashOf(text) >>> 0) * 2 ** 20 + (hashOf(text, 0x9e3779b1) >>> 12);
}
