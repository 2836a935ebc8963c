import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { ndjson } from "../support/feeds.js";
import { inFolder } from "../support/shell.js";

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
const SHOP =
  '"$ROOT/examples/shop/orders.csv" --deadline Due --length Minutes:m --weight Margin -m 2 --start 2027-03-24 ' +
  `--due-by 16:00 --zone Europe/Berlin --hours 'Mon-Fri 08:00-16:00' --calendar "$ROOT/examples/shop/closed.csv"`;
const HOSTILE = '</code></title><img src=x onerror="alert(1)">';

function inBrowser(name, files, check) {
  Deno.test(name, () =>
    inFolder(files, async (sh, folder) => {
      const executablePath = Deno.env.get("CHROMIUM") ??
        (await sh.ok("command -v chromium")).trim();
      const browser = await chromium.launch({ executablePath, args: QUIET });
      try {
        await check(browser, sh, folder);
      } finally {
        await browser.close();
      }
    }));
}

inBrowser("the library runs in a browser", {}, async (browser, sh, folder) => {
  await sh.ok(
    `cd "$ROOT"; npx tsc -p tsconfig.npm.json --outDir ${folder}; cp examples/jobs.ndjson ${folder}`,
  );
  const page = await browser.newPage();
  // Every request is answered from the folder, so none reaches the network.
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill(
      pathname === "/" ? { contentType: "text/html", body: "" } : { path: folder + pathname },
    );
  });
  await page.goto("http://localhost/");
  const lines = await page.evaluate(`(async () => {
    const { ScheduleStream } = await import("/mod.js");
    const slots = (await fetch("/jobs.ndjson")).body.pipeThrough(new ScheduleStream());
    return (await Array.fromAsync(slots)).map((slot) => JSON.stringify(slot) + "\\n").join("");
  })()`);
  assert.equal(lines, await sh.ok("punctual jobs.ndjson"));
  const starts = await page.evaluate(`(async () => {
    const { parseNdjson, select, timetable } = await import("/core.js");
    const accepted = await select(parseNdjson((await fetch("/jobs.ndjson")).body));
    return Array.from(timetable(accepted), (slot) => JSON.stringify(slot) + "\\n").join("");
  })()`);
  assert.equal(starts, lines);
  const skipped = await page.evaluate(`import("/mod.js").then(({ schedule }) =>
    schedule([{ release: "2027-03-28 02:30", weight: 1 }], { within: "1h", length: "1h", zone: "Europe/Berlin" }).slots[0].start
  )`);
  assert.equal(skipped, "2027-03-28T03:30:00+02:00");
  const late = await page.evaluate(`import("/live.js").then(({ LivePlan }) => {
    const plan = new LivePlan();
    return [3, 7].map((weight) => plan.add({ deadline: 1, weight })?.weight);
  })`);
  assert.deepEqual(late, [undefined, 3]);
  const results = await page.evaluate(`(async () => {
    const { Limiter } = await import("/queue.js");
    const limiter = new Limiter({ within: 50, cancel: true });
    const stubborn = () => waiting.catch(() => "done");
    const first = limiter.run(stubborn);
    const waiting = limiter.run(() => {});
    return [await first, await waiting.catch((error) => error.reason)];
  })()`);
  assert.deepEqual(results, ["done", "expired"]);
});

inBrowser("reports fit a phone, follow dark mode, load nothing and keep text as text", {
  hostile: ndjson(
    [1, 2].map((weight) => ({ id: HOSTILE, deadline: 1, weight, text: "x".repeat(5000) })),
  ),
  extreme: ndjson(
    [[1, 0], [1, 1e-300], [0, 1e300], [1e15, 3], [1e300, 0.5]].map(([deadline, weight]) => ({
      deadline,
      weight,
    })),
  ),
  nanos: ndjson([{ deadline: "1772355601000000001", weight: 1 }]),
}, async (browser, sh, folder) => {
  const requests =
    '"$ROOT/examples/requests.ndjson" --release time --within 5s --slot 500ms --weight http.bytes';
  const real = requests.replace("--slot 500ms", "--length took_ms:ms");
  for (
    const [args, charts, text] of [
      [requests, 3, "476 of 553 jobs can be on time"],
      [`capacity --up-to 4 ${requests}`, 3, "What more machines would do"],
      [`${requests} --continuous --within 1s`, 2, "What did not fit, and why"],
      [real, 3, "Work demanded against capacity"],
      [`${real} --compare`, 2, "The queues side by side"],
      [`${real} --policy lifo --horizon 6s`, 2, "The lifo queue gets"],
      [`capacity --up-to 5 ${real} --compare`, 3, "The fewest machines"],
      ["extreme --length 0.5 --compare", 2, "Work demanded"],
      ["hostile", 3, HOSTILE.slice(0, 30)],
      ["extreme", 3, "far from the rest"],
      ["nanos --start 1772355600000000001 --slot 1s --time-unit ns", 3, "1 of 1 job"],
      ['advise "$ROOT/examples/access.log.gz" --within 1s', 4, "Who gains, and who pays"],
      ["advise hostile --length 1 --by id", 4, HOSTILE.slice(0, 20)],
      [SHOP, 0, "Closed: Friday 2027-03-26 to Monday 2027-03-29"],
      ["/dev/null", 0, "There are no jobs."],
    ]
  ) {
    await sh.ok(`punctual ${args} --report report.html`);
    const page = await browser.newPage({
      viewport: { width: 360, height: 700 },
      colorScheme: "dark",
    });
    const events = [];
    for (const event of ["request", "console", "dialog"]) page.on(event, () => events.push(event));
    await page.goto(`file://${folder}/report.html`);
    assert.ok((await page.innerText("main")).includes(text), args);
    assert.doesNotMatch(await page.content(), /NaN|undefined|Infinity/, args);
    const seen = await page.evaluate(`({
      charts: document.querySelectorAll(".chart > svg").length,
      images: document.images.length,
      width: document.documentElement.scrollWidth,
      background: getComputedStyle(document.body).backgroundColor,
    })`);
    assert.deepEqual({ ...seen, events }, {
      charts,
      images: 0,
      width: 360,
      background: "rgb(21, 24, 28)",
      events: ["request"],
    }, args);
    await page.close();
  }
});
