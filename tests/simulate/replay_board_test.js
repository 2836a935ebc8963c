import assert from "node:assert/strict";
import { finish } from "../../src/base/task.ts";
import { denoHost } from "../../src/cli/host/deno_host.ts";
import { JsonReader } from "../../src/input/json/json_reader.ts";
import { reportingTo } from "../../src/input/reporter.ts";
import { runIntake } from "../../src/run/pipeline.ts";
import * as solvers from "../../src/run/solvers.ts";
import { helpWithReplays, postReplays, takeReplay } from "../../src/simulate/replay_board.ts";
import { encode, ndjson } from "../support/feeds.js";
import { longTest, seeded } from "../support/random.js";

/** A long feed, of which only the beginning is crowded. */
function longFeed() {
  const random = seeded(1);
  return encode(ndjson(random.list(400_000, (id) => {
    const release = id < 3000 ? id : 20 * id;
    const length = 1 + random.below(9);
    return { release, deadline: release + 15, length, weight: 1 + random.below(9) };
  })));
}

/** Lets a real helper claim every queue before the first thread goes on. */
function startAndWait(board) {
  denoHost().startHelper(board);
  while (Atomics.load(board.states, 0) === 0) Atomics.wait(board.states, 0, 0, 5);
}

longTest("a long feed has the same answers whether a helper replays all its queues or none", () => {
  const bytes = longFeed();
  for (const mode of [{}, { compare: true }]) {
    let helpers = 0;
    const [helped, alone] = [startAndWait, () => {}].map((start) => {
      const threads = {
        cores: () => 2,
        startHelper(board) {
          helpers++;
          start(board);
        },
      };
      const caller = { mode, solvers, threads, reporting: reportingTo({}), prepare() {} };
      const intake = runIntake({ length: "length", machines: 2 }, caller);
      intake.reader.source = new JsonReader(intake.reader);
      for (let at = 0; at < bytes.length; at += 1 << 18) {
        intake.admit(intake.reader.read(bytes.subarray(at, at + (1 << 18))));
      }
      intake.admit(intake.reader.endSource());
      finish(intake.close().close());
      return [intake.start().summaries(), intake.start().table.rows()];
    });
    assert.equal(helpers, 2);
    assert.deepEqual(helped, alone);
  }
});

Deno.test("a replay that fails on a helper is left to the first thread", () => {
  const jobs = {
    release: Float64Array.of(0, 0),
    deadline: Float64Array.of(Infinity, Infinity),
    weight: Int32Array.of(1, 1),
    length: Float64Array.of(2 ** 52, 2 ** 53),
  };
  const queues = ["fifo", "lifo"].map((policy) => ({ policy, machines: 1 }));
  const threads = { cores: () => 2, startHelper() {} };
  const board = postReplays(threads, jobs, Int32Array.of(0, 1), queues);
  assert.throws(() => helpWithReplays(board));
  for (const rules of queues) assert.equal(takeReplay(board, rules), undefined);
});
