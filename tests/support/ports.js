// For tests that start a real server on loopback.
import assert from "node:assert/strict";

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export async function until(isDone) {
  for (let tries = 0; !await isDone(); tries++) {
    assert.ok(tries < 400, "the server did not get there");
    await pause(50);
  }
}

export function freePort() {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  return listener.addr.port;
}

export function untilListening(port) {
  return until(() =>
    Deno.connect({ hostname: "127.0.0.1", port }).then(
      (socket) => socket.close() ?? true,
      () => false,
    )
  );
}
