import assert from "node:assert/strict";
import { sheddingHandler } from "../../examples/shedding_server.ts";

Deno.test("under a burst, the example server answers every request, and sheds the light ones", async () => {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, sheddingHandler());
  const ask = async (query) => {
    const response = await fetch(`http://127.0.0.1:${server.addr.port}/?${query}`);
    return `${response.status} ${await response.text()}`;
  };
  try {
    // The workers can do about 16 of these in time, and 6 are heavy.
    const weights = Array.from({ length: 120 }, (_, at) => at % 20 === 10 ? 50 : 1);
    const answers = await Promise.all(weights.map((weight) => ask(`cost=200&weight=${weight}`)));
    assert.deepEqual(new Set(answers), new Set(["200 done\n", "503 too busy\n"]));
    const servedShare = (weight) => {
      const own = answers.filter((_, at) => weights[at] === weight);
      return own.filter((answer) => answer.startsWith("200")).length / own.length;
    };
    assert.ok(servedShare(50) > servedShare(1));
    assert.deepEqual([await ask("cost=1"), (await ask("cost=x")).slice(0, 3)], [
      "200 done\n",
      "400",
    ]);
  } finally {
    await server.shutdown();
  }
});
