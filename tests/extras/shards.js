import assert from "node:assert/strict";
import { ndjson, randomJobs } from "../support/feeds.js";
import { seeded } from "../support/random.js";
import { commandsOf, inFolder } from "../support/shell.js";

/** Debian's own Python, which is the one that sees python3-distributed. */
const PYTHON = Deno.env.get("PYTHON") ?? "/usr/bin/python3";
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
