// Writes the figures of a request that only the adviser reads. Text is kept as a hash, which is the same
// on every thread.

import type { Figures } from "../../jobs/figures.ts";

/** What a proxy logs in place of a server. HAProxy has `<NOSRV>`, and `<STATS>` and the like for its own pages. */
const NO_INSTANCE = /^(-?|<.*>)$/;

export function describeRequest(
  figures: Figures,
  job: number,
  url: unknown,
  status: number,
  instance: unknown,
): void {
  figures.status[job] = status;
  figures.url[job] = hashOf(String(url));
  // nginx lists each upstream that it tried, and the last one answered.
  const names = String(instance ?? "");
  const name = names.includes(" ") ? names.split(/, | : /).at(-1)! : names;
  figures.instance[job] = NO_INSTANCE.test(name) ? 0 : hashOf(name);
}

/** FNV-1a, but never 0. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash || 1;
}
