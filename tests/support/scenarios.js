// The four situations in which a limit that finds itself is judged.
import { withFakeClock } from "./fake_clock.js";
import { seeded } from "./random.js";
import { BURSTS, drive, loadOf, shareOnTime } from "./services.js";

/** From this moment on, the service's capacity and the work are multiplied as a scenario says. */
const CHANGE_AT = 30_000;

export const SCENARIOS = {
  "bursts": { phases: BURSTS },
  "a cold start in overload": { phases: [[60, 1.5]] },
  "capacity halves": { phases: [[90, 0.8]], capacity: 0.5 },
  "work doubles for good": { phases: [[90, 0.8]], work: 2 },
};

/** The share on time behind the limiter that `makeLimiter` gives. */
export function shareUnder({ phases, capacity = 1, work = 1 }, shape, size, seed, makeLimiter) {
  return withFakeClock(async (clock) => {
    const service = shape(clock, size);
    const limiter = makeLimiter();
    return shareOnTime(
      await drive(clock, loadOf(seeded(seed), size, phases), (request) => {
        const hasChanged = request.arrival >= CHANGE_AT;
        if (hasChanged) service.capacity = size * capacity;
        const task = () => service.serve(request.work * (hasChanged ? work : 1));
        return limiter.run(task, { kind: request.kind });
      }),
    );
  });
}
