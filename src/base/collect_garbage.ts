// Asks the runtime to free the typed arrays that are no longer used.

const DECOY_BYTES = 1 << 26;

/**
 * V8 lets about 100 MB of them pile up first, and no standard call says that now is a good time. But it
 * counts a buffer that is never touched as well, and that costs only addresses.
 */
export function collectGarbage(): void {
  try {
    new ArrayBuffer(DECOY_BYTES);
  } catch {
    // Under a limit on addresses, there is no room for it.
  }
}
