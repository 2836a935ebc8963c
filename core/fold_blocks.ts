/** Certain jobs that are no longer held, known only by their number and a release. */
export interface Block {
  release: number;
  count: number;
}

/**
 * Merges blocks, given in release order, into at most two between any two neighbouring `releases`
 * of jobs still held.
 *
 * Between those releases a later job can only ever feel the blocks' total, and the one point `t`
 * where `machines * t + (jobs released from t on)` peaks. Two blocks keep both.
 */
export function foldBlocks(blocks: Block[], releases: Float64Array, machines: number): Block[] {
  const folded: Block[] = [];
  let head: Block | undefined, peak: Block | undefined;
  let passed = 0;
  for (const { release, count } of blocks) {
    while (passed < releases.length && releases[passed] < release) {
      passed++;
      peak = undefined;
    }
    if (peak === undefined) {
      folded.push(head = { release, count: 0 }, peak = { release, count });
    } else if (machines * (release - peak.release) >= peak.count) {
      head!.count += peak.count;
      peak.release = release;
      peak.count = count;
    } else {
      peak.count += count;
    }
  }
  return folded.filter((block) => block.count > 0);
}
