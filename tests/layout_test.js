import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./support/shell.js";

/** A file may import from its own layer and those after it. The first match counts. */
const LAYERS = [
  /^[^/]*$/,
  /^cli\//,
  /^run\//,
  /^views\//,
  /^advice\//,
  /^verify\//,
  /^feed\/sources\//,
  /^feed\/formats\//,
  /^feed\/text\//,
  /^feed\/records\//,
  /^feed\/scan\//,
  /^solve\/continuous\//,
  /^solve\/lengths\//,
  /^solve\/replay\//,
  /^solve\/revise\//,
  /^solve\/slots\//,
  /^solve\//,
  /^model\//,
  /^queues\//,
  /^core\//,
];
const layerOf = (file) => LAYERS.findIndex((layer) => layer.test(file));
const SOURCES = new Map(
  ["cli", "run", "views", "advice", "verify", "feed", "solve", "model", "queues", "core"]
    .flatMap((top) => readdirSync(ROOT + top, { recursive: true }).map((name) => `${top}/${name}`))
    .concat("mod.ts", "stream.ts", "queue.ts", "cli.ts")
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, Deno.readTextFileSync(ROOT + file)]),
);
const importsOf = (file) =>
  Array.from(
    SOURCES.get(file).matchAll(/(?:from |import\(\s*)"(\.[^"]+)"/g),
    ([, path]) => join(dirname(file), path),
  );

Deno.test("imports run down the layers, and neither the feed nor the checker knows a solver", () => {
  for (const file of SOURCES.keys()) {
    for (const other of importsOf(file)) {
      const crosses = /^(feed|verify)\//.test(file) && other.startsWith("solve/");
      assert.ok(layerOf(other) >= layerOf(file) && !crosses, `${file} imports ${other}`);
    }
  }
});

Deno.test("no import runs in a circle", () => {
  const cleared = new Set();
  function visit(file, path) {
    assert.ok(!path.includes(file), [...path, file].join(" -> "));
    if (!cleared.has(file)) { for (const other of importsOf(file)) visit(other, [...path, file]); }
    cleared.add(file);
  }
  for (const file of SOURCES.keys()) visit(file, []);
});

Deno.test("every source file opens by saying what it is for", () => {
  for (const [file, text] of SOURCES) assert.match(text, /^(#!.*\n)?\/[/*]/, file);
});
