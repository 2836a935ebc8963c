// Compares `concurrency: "auto"` with the best fixed limit, and with two rules of Netflix's
// concurrency-limits, on simulated services. Every side has the same queue, so only the limit differs.

import { Limiter } from "../queue.ts";
import { SCENARIOS, shareUnder } from "../tests/support/scenarios.js";
import { processor, workers } from "../tests/support/services.js";

const SIZES = [2, 8, 32];
const SEEDS = [11, 12, 13];
/** The fixed limits that are tried, as multiples of the size. */
const FIXED = [0.5, 0.75, 1, 1.25, 1.5];
const WITHIN = 1000;
const FIRST_LIMIT = 20;
const MOST_LIMIT = 200;

/** Scales the limit by how the recent latency compares with its long average, and adds room for a small queue. */
function gradient() {
  let usual;
  let samples = 0;
  return (limit, latency, inFlight) => {
    samples++;
    usual = samples <= 10
      ? (usual ?? 0) + (latency - (usual ?? 0)) / samples
      : usual + (latency - usual) * 2 / 601;
    if (usual > 2 * latency) usual *= 0.95;
    if (inFlight < limit / 2) return limit;
    const slope = Math.max(0.5, Math.min(1, 1.5 * usual / latency));
    return 0.8 * limit + 0.2 * (slope * limit + 4);
  };
}

/** Estimates the queue from the least latency seen, as TCP Vegas does, and keeps it within a band. */
function vegas() {
  let least = Infinity;
  let sinceProbe = 0;
  return (limit, latency, inFlight) => {
    sinceProbe++;
    const isProbe = sinceProbe >= 30 * limit;
    if (isProbe) sinceProbe = 0;
    if (isProbe || latency < least) least = latency;
    if (latency === least || inFlight < limit / 2) return limit;
    const queue = Math.ceil(limit * (1 - least / latency));
    const step = Math.max(1, Math.floor(Math.log10(limit)));
    if (queue <= step) return limit + 6 * step;
    if (queue < 3 * step) return limit + step;
    return queue > 6 * step ? limit - step : limit;
  };
}

/** A limiter whose limit follows a rule, which hears the mean latency of each `window` tasks. */
function following(rule, window) {
  let limit = FIRST_LIMIT;
  let lengths = [];
  const limiter = new Limiter({
    concurrency: limit,
    within: WITHIN,
    onOutcome({ start, end }) {
      if (start === null || lengths.push(end - start) < window) return;
      const latency = lengths.reduce((a, b) => a + b) / window;
      lengths = [];
      limit = Math.max(1, Math.min(MOST_LIMIT, rule(limit, latency, limiter.pending + 1)));
      limiter.concurrency = Math.floor(limit);
    },
  });
  return limiter;
}

/** The mean share on time over the seeds, in per cent, of whichever limiter has most. */
async function bestOf(scenario, shape, size, makers) {
  let best = 0;
  for (const make of makers) {
    let sum = 0;
    for (const seed of SEEDS) sum += await shareUnder(scenario, shape, size, seed, make);
    best = Math.max(best, 100 * sum / SEEDS.length);
  }
  return best;
}

const limitedTo = (concurrency) => () => new Limiter({ concurrency, within: WITHIN });
// Each rule is tried on single tasks and on windows, and the better counts.
const variantsOf = (makeRule) => [1, 25].map((window) => () => following(makeRule(), window));

const rows = [];
for (const [name, scenario] of Object.entries(SCENARIOS)) {
  for (const shape of [workers, processor]) {
    for (const size of SIZES) {
      const best = (makers) => bestOf(scenario, shape, size, makers);
      const limits = new Set(FIXED.map((factor) => Math.ceil(factor * size)));
      const fixed = await best([...limits].map(limitedTo));
      const beside = async (makers) => Number((await best(makers) - fixed).toFixed(1));
      const row = {
        scenario: name,
        service: `${shape.name} of ${size}`,
        "best fixed": Number(fixed.toFixed(1)),
        auto: await beside([limitedTo("auto")]),
        gradient: await beside(variantsOf(gradient)),
        vegas: await beside(variantsOf(vegas)),
      };
      const rivals = ["gradient", "vegas"].filter((rival) => row[rival] > row.auto);
      rows.push({ ...row, "auto loses to": rivals.join(", ") });
    }
  }
}
console.table(rows);
