import assert from "node:assert/strict";
import { inFolder, ROOT } from "../support/shell.js";

const FEED = '"$ROOT/examples/jobs.ndjson"';
const IMPORTER = `
import { scheduleNdjson } from "@punctual/schedule";
import process from "node:process";
for await (const bytes of scheduleNdjson(process.stdin)) process.stdout.write(bytes);
`;
const [, README_EXAMPLE] = /```ts\n(.*?)```/s.exec(Deno.readTextFileSync(`${ROOT}README.md`));
const QUEUE = `
import { DeadlineQueue } from "@punctual/schedule";
import { LivePlan } from "@punctual/schedule/live";
const queue = new DeadlineQueue({ length: 5 });
for (const weight of [3, 7]) queue.push({ deadline: 5, weight }, 0);
const plan = new LivePlan();
plan.add(queue.pop(0));
console.log(String(plan.take().job.weight));
`;
/**
 * The working tree as a repository of its own, so that changes not yet committed are tested too.
 */
const COPY =
  `mkdir repo; (cd "$ROOT"; git ls-files -co --exclude-standard | tar -c --ignore-failed-read -T -) | tar -x -C repo
  (cd repo; git init -q; git add .; git -c user.name=test -c user.email=test@example.org commit -qm test)`;

Deno.test("the npm package installs from a tarball and from git, and runs on Node and Bun", (t) =>
  inFolder(
    { "importer.mjs": IMPORTER, "queue.mjs": QUEUE, "readme.mjs": README_EXAMPLE },
    async (sh, folder) => {
      const expected = await sh.ok(`punctual ${FEED}`);
      const late = await sh.ok(`punctual --emit late ${FEED}`);
      await sh.ok(`${COPY}; cd repo; npm ci; npm pack --pack-destination ..`);

      await t.step("publint and Are the Types Wrong", async () => {
        await sh.ok("cd repo; npx publint --strict ../*.tgz; npx attw --profile esm-only ../*.tgz");
      });
      for (const [name, from] of [["tarball", "../*.tgz"], ["git", `git+file://${folder}/repo`]]) {
        await t.step(`from ${name}`, async () => {
          await sh.ok(
            `mkdir ${name}; cd ${name}; cp ../*.mjs .; echo {} >package.json; npm install ${from}`,
          );
          assert.equal(await sh.ok(`cd ${name}; node_modules/.bin/punctual ${FEED}`), expected);
          assert.equal(await sh.ok(`cd ${name}; node importer.mjs <${FEED}`), expected);
          assert.equal(await sh.ok(`cd ${name}; node readme.mjs`), "0 1 b\n");
        });
      }
      await t.step("pipes, signals, side files and streams on Node", async () => {
        const dist = `${folder}/tarball/node_modules/@punctual/schedule/dist`;
        await sh.ok(`cd "$ROOT"; NODE_DIST=${dist} deno test -A tests/cli/edges_test.js`);
      });
      for (const runtime of ["node", "npx -y bun@1.4.0", "npx -y bun@1"]) {
        await t.step(`on ${runtime}`, async () => {
          const command = `${runtime} node_modules/@punctual/schedule/dist/cli.js`;
          assert.equal(
            await sh.ok(`cd tarball; gzip <${FEED} | ${command} --late late; cat late`),
            expected + late,
          );
          const fleet =
            `capacity --up-to 2 --compare "$ROOT/examples/requests.ndjson" --release time --within 3s --length took_ms:ms --weight http.bytes`;
          assert.equal(
            await sh.ok(`cd tarball; ${command} ${fleet} --report r`),
            await sh.ok(`punctual ${fleet}`),
          );
          assert.equal(await sh.ok(`cd tarball; ${runtime} queue.mjs`), "7\n");
          assert.equal(await sh.ok(`cd tarball; ${runtime} importer.mjs <${FEED}`), expected);
          const { code, out, err } = await sh(`cd tarball; zstd -q <${FEED} | ${command}`);
          assert.ok(code === 0 ? out === expected : err.includes("zstd -dc"), err);
        });
      }
    },
  ));

Deno.test("a fresh clone runs on Deno with no download, installs as a command and can be published", () =>
  inFolder({}, async (sh, folder) => {
    const expected = await sh.ok(`${COPY}; punctual ${FEED}`);
    const fresh = `export DENO_DIR=${folder}/cache; cd repo`;
    assert.equal(
      await sh.ok(`${fresh}; deno run --cached-only cli.ts <${FEED}; test ! -e node_modules`),
      expected,
    );
    await sh.ok(`${fresh}; deno install -g --root ../installed -n punctual -RW cli.ts`);
    assert.equal(await sh.ok(`installed/bin/punctual ${FEED}`), expected);
    const shipped = await sh.ok(`${fresh}; deno publish --dry-run --allow-dirty 2>&1`);
    assert.doesNotMatch(shipped, /warning\[/);
    assert.match(shipped, /repo\/mod\.ts/);
    assert.doesNotMatch(shipped, /repo\/(tests|bench|examples|docs|package)/);
  }));

Deno.test("in a bundle the command reads a long pipe alone, and the library suits a browser", () =>
  inFolder({}, async (sh) => {
    await sh.ok(`deno bundle -q "$ROOT/cli.ts" -o command.js
      deno bundle -q --platform browser "$ROOT/mod.ts" -o library.js`);
    const feed = `{ yes '{"deadline":9,"weight":1}' || true; } | head -n 6000000`;
    const summary = await sh.ok(`{ ${feed}; } | deno run -A command.js --emit summary`);
    assert.equal(JSON.parse(summary).jobs, 6_000_000);
  }));
