// Each error that offers a command to convert the file: that command must give the right answer.
import assert from "node:assert/strict";
import { inFolder } from "../support/shell.js";

const JOBS = [{ deadline: 2, weight: 2 }, { deadline: 2, weight: 5 }];
const json = JSON.stringify;

for (
  const [name, file, kind, options = ""] of [
    ["coloured JSON", JOBS.map((job) => `\x1b[1;39m${json(job)}\x1b[0m\n`).join(""), /colour/],
    [
      "coloured values",
      JOBS.map((job) => `${json(job).replace("2", "\x1b[33m2\x1b[0m")}\n`).join(""),
      /colour/,
    ],
    ["a wrapper", json({ data: { "it's": JOBS } }), /inside/],
    [
      "HAR",
      json({ log: { entries: [{ time: 2, size: 2 }, { time: 2, size: 5 }] } }),
      /inside/,
      "--deadline time --weight size",
    ],
    ["CloudTrail", json({ Records: JOBS }), /inside/],
  ]
) {
  Deno.test(`the hint for ${name} converts it`, () =>
    inFolder({ FILE: file }, async (sh) => {
      const { code, err } = await sh("punctual FILE");
      assert.equal(code, 1);
      assert.match(err, kind);
      assert.doesNotMatch(err, /--skip-invalid/);
      const [command] = /(jq|perl) .*\| punctual.*/.exec(err);
      assert.match(
        await sh.ok(`${command} ${options} --emit summary`),
        /"jobs":2,.*"acceptedWeight":7,/,
      );
    }));
}
