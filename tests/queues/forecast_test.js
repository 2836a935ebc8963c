import assert from "node:assert/strict";
import { Forecast } from "../../src/queues/learning/forecast.ts";

function learn(forecasts, length, count) {
  for (let seen = 0; seen < count; seen++) {
    for (const forecast of forecasts) forecast.add(length, false);
  }
}

Deno.test("a forecast follows a change within 32 lengths, however many it has seen", () => {
  const forecast = new Forecast();
  learn([forecast], 10, 5000);
  forecast.update();
  learn([forecast], 1000, 32);
  forecast.update();
  assert.ok(forecast.mean > 15, String(forecast.mean));
});

Deno.test("a forecast with few lengths of its own follows the wider one", () => {
  const wide = new Forecast();
  const narrow = new Forecast(wide);
  learn([wide], 10, 5000);
  learn([wide, narrow], 10, 1);
  narrow.update();
  learn([wide], 1000, 256);
  narrow.update();
  assert.ok(narrow.mean > 100, String(narrow.mean));
});
