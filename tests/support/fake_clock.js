// Replaces the platform's clocks and timers, so that a test says when time passes.

/** Resolves once every promise that can settle has done so. */
export async function settled() {
  for (let turn = 0; turn < 60; turn++) await undefined;
}

export async function withFakeClock(check) {
  const real = { setTimeout, clearTimeout, dateNow: Date.now };
  const timers = new Set();
  const clock = {
    now: 0,
    /** The system's clock at time 0. */
    epoch: 1.8e12,
    timers,
    sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
    /** Rings each timer at its own time. */
    async passTo(end) {
      for (;;) {
        await settled();
        const due = [...timers].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at)[0];
        if (!due) break;
        timers.delete(due);
        clock.now = due.at;
        due.ring();
      }
      if (end < Infinity) clock.now = end;
    },
  };
  performance.now = () => clock.now;
  Date.now = () => Math.floor(clock.epoch + clock.now);
  globalThis.clearTimeout = (timer) => timers.delete(timer);
  globalThis.setTimeout = (ring, ms) => {
    const timer = { at: clock.now + ms, ring };
    timers.add(timer);
    return timer;
  };
  try {
    return await check(clock);
  } finally {
    delete performance.now;
    Date.now = real.dateNow;
    globalThis.setTimeout = real.setTimeout;
    globalThis.clearTimeout = real.clearTimeout;
  }
}
