// The advice on simulated services, whose true size is known, and which can be run again as advised.
import assert from "node:assert/strict";
import { advise, Limiter } from "../../mod.ts";
import { withFakeClock } from "../support/fake_clock.js";
import { forSeeds, longTest, seeded } from "../support/random.js";
import {
  accessLog,
  BURSTS,
  drive,
  loadOf,
  processor,
  shareOnTime,
  workers,
} from "../support/services.js";
import { inFolder, ROOT } from "../support/shell.js";

const adviceOn = (answered, options) => advise(accessLog(answered), { within: "1s", ...options });
const assertNear = (found, wanted, margin) =>
  assert.ok(Math.abs(found - wanted) <= margin, `${found} is not within ${margin} of ${wanted}`);

/** The requests go to the instances in turn. With `limits`, each has a limiter in front. */
const run = (requests, { shape, capacity, instances = 1, limits }) =>
  withFakeClock((clock) => {
    const services = Array.from({ length: instances }, () => shape(clock, capacity));
    const limiters = services.map(() => limits && new Limiter({ within: 1000, ...limits }));
    const routed = requests.map((request, at) => ({
      ...request,
      instance: at % instances,
      upstream: `10.0.0.${at % instances}:80`,
    }));
    return drive(clock, routed, ({ instance, work, kind }) => {
      const serve = () => services[instance].serve(work);
      return limits ? limiters[instance].run(serve, { kind }) : serve();
    });
  });

for (
  const [name, service] of Object.entries({
    "seven workers": { shape: workers, capacity: 7 },
    "a shared processor": { shape: processor, capacity: 3 },
    "three instances of two workers": { shape: workers, capacity: 2, instances: 3 },
  })
) {
  longTest(
    `${name}: the size is found, and the advice brings what it promises`,
    () =>
      forSeeds(5, async (random) => {
        const { shape, capacity, instances = 1 } = service;
        const requests = loadOf(random, instances * capacity, BURSTS);
        const answered = await run(requests, service);
        const advice = await adviceOn(answered);
        assert.deepEqual(
          [advice.verdict, advice.service.shape, advice.service.instances],
          ["change", shape === workers ? "workers" : "shared", instances],
        );
        assertNear(advice.service.capacity, instances * capacity, shape === workers ? 0 : 0.45);
        assertNear(advice.observed / advice.jobs, shareOnTime(answered), 0.002);

        const { accepted } = advice.queues.find(({ policy }) => policy === advice.use);
        const limits = { concurrency: advice.machines / instances, policy: advice.use };
        const advised = await run(requests, { ...service, limits });
        assertNear(accepted / advice.jobs, shareOnTime(advised), 0.03);
      }),
  );
}

longTest("a fleet of 3,000 is counted from one minute", async () => {
  const random = seeded(1);
  const free = new Float64Array(3000);
  // Requests of seconds, where the others have tenths.
  const answered = loadOf(random, 3000, [[1, 0.6], [0.6, 1.6], [1, 0.5]]).map((request) => {
    const arrival = 24 * request.arrival;
    const worker = free.reduce((first, time, at) => time < free[first] ? at : first, 0);
    free[worker] = Math.max(arrival, free[worker]) + 24 * request.work;
    return { ...request, arrival, took: free[worker] - arrival, status: 200 };
  });
  assertNear((await adviceOn(answered, { within: "5s" })).service.capacity, 3000, 150);
});

Deno.test("a calm service is kept, and is said to have no known size", async () => {
  const answered = await run(loadOf(seeded(1), 2, [[100, 0.5]]), { shape: workers, capacity: 50 });
  const { verdict, service, warnings } = await adviceOn(answered);
  assert.deepEqual([verdict, service, warnings], ["keep", null, []]);
});

/** For each log that cannot tell: how it comes about, and the reason that must be given. */
const UNTELLING = {
  "written behind the queue": [/written behind the queue/, async (clock) => {
    const service = workers(clock, 4);
    const began = new Map();
    const requests = loadOf(seeded(1), 4, [[20, 0.5], [40, 1.5], [20, 0.5]]);
    const answered = await drive(
      clock,
      requests,
      ({ url, work }) => service.serve(work, () => began.set(url, clock.now)),
    );
    return answered.map((one) => ({ ...one, arrival: began.get(one.url), took: one.work }));
  }],
  "of clients that wait for each answer": [/waited for each answer/, async (clock) => {
    const service = processor(clock, 4);
    const requests = loadOf(seeded(2), 4, [[60, 1]]);
    const answered = [];
    async function client() {
      while (requests.length > 0) {
        const request = { ...requests.pop(), arrival: clock.now, status: 200 };
        await service.serve(request.work);
        answered.push({ ...request, took: clock.now - request.arrival });
      }
    }
    await Promise.all([...Array.from({ length: 40 }, client), clock.passTo(Infinity)]);
    return answered;
  }],
  "of clients that give up and retry": [/clients retry/, async (clock) => {
    const service = workers(clock, 4);
    const answered = [];
    await drive(clock, loadOf(seeded(3), 4, BURSTS), async (request) => {
      for (let tries = 0; tries < 3; tries++) {
        const arrival = clock.now;
        const status = await Promise.race([
          service.serve(request.work).then(() => 200),
          clock.sleep(1500).then(() => 499),
        ]);
        answered.push({ ...request, arrival, took: clock.now - arrival, status });
        if (status === 200) return;
      }
    });
    return answered;
  }],
  "of a service that is down": [
    /no lack of room/,
    () =>
      loadOf(seeded(4), 4, [[30, 0.5]]).map((request) => ({ ...request, took: 1, status: 502 })),
  ],
};

for (const [name, [reason, make]] of Object.entries(UNTELLING)) {
  Deno.test(`a log ${name} gets no advice, but the reason`, async () => {
    const { verdict, warnings } = await adviceOn(await withFakeClock(make));
    assert.equal(verdict, "unknown");
    assert.match(warnings.join(), reason);
  });
}

Deno.test("without a verdict, the page and the report have a step, and no fleet or code", async () => {
  const [, make] = UNTELLING["written behind the queue"];
  const [log] = accessLog(await withFakeClock(make));
  await inFolder({ log }, async (sh) => {
    const pages = await sh.ok("punctual advise log --within 1s --report r; cat r");
    assert.equal(pages.match(/Give it a log from in front of the queue/g).length, 2);
    assert.doesNotMatch(pages, /new Limiter|maxconn|adaptive|run \d+ workers/);
  });
});

Deno.test("a service that changed its size midway is not taken for one of either size", async () => {
  const answered = await withFakeClock((clock) => {
    const service = workers(clock, 8);
    return drive(
      clock,
      loadOf(seeded(5), 8, [[40, 0.6], [8, 1.5], [40, 0.6], [40, 0.3]]),
      (one) => {
        service.capacity = one.arrival > 60_000 && one.arrival < 80_000 ? 2 : 8;
        return service.serve(one.work);
      },
    );
  });
  const { verdict, warnings } = await adviceOn(answered);
  assert.equal(verdict, "unknown");
  assert.match(warnings.join(), /the model does not fit/);
});

/** Each gives a handler, for a service with so many workers in all. */
const SPLIT = {
  "a cache"(clock, size) {
    const service = workers(clock, Math.round(0.3 * size));
    let count = 0;
    return ({ work }) => {
      count++;
      return count * 7 % 10 < 7 ? clock.sleep(3) : service.serve(work);
    };
  },
  "two pools"(clock, size) {
    const [slow, quick] = [workers(clock, size / 4), workers(clock, 1.5 * size)];
    return ({ work, kind }) => (kind.includes("export") ? slow : quick).serve(work);
  },
};

for (const [name, serviceOf] of Object.entries(SPLIT)) {
  longTest(
    `${name}: advice is withheld for the true cause, and an automatic limit does no harm`,
    () =>
      forSeeds(3, async (random) => {
        const requests = loadOf(random, 16, BURSTS);
        const play = (limits) =>
          withFakeClock((clock) => {
            const serve = serviceOf(clock, 16);
            const limiter = limits && new Limiter({ within: 1000, ...limits });
            return drive(
              clock,
              requests,
              (request) =>
                limiter?.run(() => serve(request), { kind: request.kind }) ?? serve(request),
            );
          });
        const answered = await play();
        const { verdict, warnings } = await adviceOn(answered);
        assert.equal(verdict, "unknown");
        assert.match(
          warnings.join(),
          name === "a cache" ? /fast path/ : /do not all wait in one place/,
        );
        assert.ok(shareOnTime(await play({ concurrency: "auto" })) > shareOnTime(answered) - 0.01);
      }),
  );
}

Deno.test("printed code wraps every request only if all were studied, and by their routes alone", () =>
  inFolder({}, async (sh) => {
    const code = (options) =>
      sh.ok(`punctual advise $ROOT/examples/access.log.gz --within 1s --served-by 4 ${options}`);
    assert.match(await code(""), /within: 1000[^]*limiter\.wrap\(handler\)/);
    assert.match(await code("--weight bytes"), /limiter\.run\(task, \{ kind, weight \}\)/);
    assert.match(await code("--where 'url!~^/search'"), /Wrap only the work[^]*limiter\.run\(/);
  }));

Deno.test("the code for a part, pasted into a real server, holds up no other request", () =>
  inFolder({}, async (sh, folder) => {
    const page = await sh.ok(
      "punctual advise $ROOT/examples/access.log.gz --within 1s --served-by 4 --where 'url!~^/search'",
    );
    const lines = page.slice(page.indexOf("import {")).trim().replace(
      "@punctual/schedule/queue",
      `${ROOT}queue.ts`,
    ).split("\n");
    await Deno.writeTextFile(
      `${folder}/server.js`,
      `${lines.slice(0, -1).join("\n")}
      const [kind, task] = ["slow", () => new Promise(() => {})];
      const { addr } = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
        try {
          if (!url.endsWith("/search")) ${lines.at(-1)}
          return new Response();
        } catch {
          return new Response(null, { status: 503 });
        }
      });
      const ask = async (path) => (await fetch("http://127.0.0.1:" + addr.port + path)).status;
      const refused = Promise.race(Array.from({ length: limiter.concurrency + 1 }, () => ask("/reports/1")));
      while (limiter.pending < limiter.concurrency) await ask("/search");
      console.log([await ask("/search"), await refused].join());
      Deno.exit();`,
    );
    assert.equal(await sh.ok("timeout 60 deno run -A server.js"), "200,503\n");
  }));

Deno.test("the page calls the best timetable proved just when it reaches its bound", () =>
  inFolder({}, async (sh) => {
    const claims = [];
    for (const machines of [4, 400]) {
      const page = await sh.ok(
        `punctual advise $ROOT/examples/access.log.gz --within 9s --served-by none -m ${machines} --summary s`,
      );
      const [best] = JSON.parse(await sh.ok("cat s")).queues;
      claims.push(/proved\s+optimal/.test(page));
      assert.equal(claims.at(-1), best.bound === best.acceptedWeight);
    }
    assert.deepEqual(claims, [false, true]);
  }));
