import assert from "node:assert/strict";
import { schedule } from "../../mod.ts";
import { Forecast } from "../../src/queues/learning/forecast.ts";

function meanAfter(forecast, count, length) {
  for (let sample = 0; sample < count; sample++) forecast.addToAll(length, false);
  forecast.update();
  return forecast.mean;
}

Deno.test("old lengths fade, so a forecast follows a change", () => {
  const forecast = new Forecast();
  meanAfter(forecast, 5000, 100);
  assert.ok(meanAfter(forecast, 5000, 1) < 1.2);
});

Deno.test("a kind with few lengths of its own leans on those of all jobs", () => {
  const all = new Forecast();
  meanAfter(new Forecast(all), 200, 100);
  const kind = new Forecast(all);
  assert.ok(meanAfter(kind, 1, 1) > 50);
  assert.ok(meanAfter(kind, 1000, 1) < 2);
});

Deno.test("a queue learns from the jobs that it cancels", () => {
  // A slow job never ends, so only its being stopped can show that it is slow.
  const jobs = Array.from({ length: 200 }, (_, burst) => [
    { release: 1000 * burst, kind: "slow", length: 5000 },
    ...[1, 2, 3].map((length) => ({ release: 1000 * burst, kind: "quick", length })),
  ]).flat();
  const options = { length: "length", within: 100, unweighted: true, by: "kind", cancel: true };
  jobs.unshift({ release: 0, kind: "quick", length: 2 });
  const { accepted } = schedule(jobs, { ...options, policy: "densest", blind: true }).summary;
  assert.ok(accepted > 580, `${accepted} of 601`);
});
