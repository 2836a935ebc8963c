import assert from "node:assert/strict";
import { ndjson, parseLines, randomJobs } from "../support/feeds.js";
import { seeded } from "../support/random.js";
import { commandsOf, inFolder, PYTHON } from "../support/shell.js";

const JOBS = randomJobs(seeded(1), 6000, { releases: 1, machines: 3 }).map((job) => ({
  ...job,
  weight: job.weight / 10,
}));

/** Runs its arguments beside a cluster on loopback, with ADDRESS replaced by the scheduler's. */
const WITH_CLUSTER = `
import subprocess, sys
from distributed import LocalCluster
if __name__ == "__main__":
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        status = subprocess.call([word.replace("ADDRESS", cluster.scheduler_address) for word in sys.argv[1:]])
    sys.exit(status)
`;

Deno.test("on a Dask cluster, shards give the single run's schedule and summary, or fail", () =>
  inFolder({ feed: `${ndjson(JOBS)}oops\n`, "cluster.py": WITH_CLUSTER }, async (sh) => {
    const onCluster =
      `${PYTHON} cluster.py ${PYTHON} "$ROOT/examples/dask_shards.py" ADDRESS shard.*`;
    const single = await sh.ok(
      "split -l 1300 feed shard.; punctual feed -m 2 --skip-invalid --summary single",
    );
    assert.ok(single.length > 0);
    assert.equal(await sh.ok(`${onCluster} --summary merged -- -m 2 --skip-invalid`), single);
    assert.equal(await sh.ok("cat merged"), await sh.ok("cat single"));

    const { code, out, err } = await sh(onCluster);
    assert.deepEqual([code, out], [1, ""]);
    assert.match(err, /shard\.ae:801: expected a JSON object/);
  }));

Deno.test("on a Dask cluster, mixed kinds of time and long fractions come out as in a single run", () => {
  const random = seeded(2);
  const stamp = (seconds) => new Date(1000 * seconds).toISOString();
  const jobs = random.list(
    400,
    (id) => ({ id, deadline: stamp(1 + id % 50), weight: 1 + random() }),
  );
  const feed = ndjson([{ deadline: 1, weight: 0 }, ...jobs]);
  return inFolder({ feed, "cluster.py": WITH_CLUSTER }, async (sh) => {
    const options = "--time-unit s --slot 1s --start 0";
    const single = await sh.ok(
      `split -l 150 feed shard.; punctual feed ${options} --summary single`,
    );
    const script = `${PYTHON} cluster.py ${PYTHON} "$ROOT/examples/dask_shards.py" ADDRESS shard.*`;
    assert.equal(await sh.ok(`${script} --summary merged -- ${options}`), single);
    const [merged, whole] = parseLines(await sh.ok("cat merged single"));
    assert.deepEqual({ ...merged, lateWeight: whole.lateWeight }, whole);
    assert.ok(Math.abs(merged.lateWeight / whole.lateWeight - 1) < 1e-15);
  });
});

Deno.test("with GNU parallel, an option may have spaces", () =>
  inFolder({}, async (sh) => {
    const { script } = (await commandsOf("docs/cookbook.md")).find(({ script }) =>
      script.includes("parallel")
    );
    const spaced = script.replace("options=(", "options=(--start '2026-03-01 09:00' ");
    assert.equal(await sh.ok(`cp -r "$ROOT/examples" .\n${spaced}`), "same\n");
  }));

Deno.test("with GNU parallel, a failed shard fails the cookbook's recipe", () =>
  inFolder({ "shard.zz": "oops\n" }, async (sh) => {
    const { script } = (await commandsOf("docs/cookbook.md")).find(({ script }) =>
      script.includes("parallel")
    );
    const { code, err } = await sh(`cp -r "$ROOT/examples" .\n${script}`);
    assert.notEqual(code, 0);
    assert.match(err, /shard\.zz:1/);
    assert.equal((await sh("test -s schedule.ndjson")).code, 1);
  }));
