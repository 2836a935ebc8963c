import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { asFlag } from "../src/base/errors/message.ts";
import { FLAGS } from "../src/cli/flags.ts";
import { ROOT } from "./support/shell.js";

/** For each folder of `src`, the others from which it may import, beside those that all may. */
const MAY_IMPORT = {
  options: "time jobs queues",
  machines: "jobs",
  time: "",
  cli: "run advice verify output simulate input jobs",
  run: "output solve simulate input jobs queues",
  advice: "output solve simulate trace input jobs queues",
  verify: "trace input jobs",
  output: "solve simulate input jobs queues",
  solve: "simulate trace jobs queues",
  simulate: "jobs queues",
  trace: "jobs queues",
  input: "jobs",
  jobs: "queues",
  queues: "",
  live: "",
  core: "",
  base: "",
};
const SOURCES = new Map(
  readdirSync(`${ROOT}src`, { recursive: true }).map((name) => `src/${name}`)
    .concat(readdirSync(ROOT))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => [file, Deno.readTextFileSync(ROOT + file)]),
);
const ANY_IMPORT = /(?:from |import\(\s*)"(\.[^"]+)"/g;
const LOADED_AT_ONCE = /^(?:import|export) (?!type )[^;]*?from "(\.[^"]+)"/gm;
const importsOf = (file, pattern = ANY_IMPORT) =>
  Array.from(SOURCES.get(file).matchAll(pattern), ([, path]) => join(dirname(file), path));
const folderOf = (file) => file.split("/")[1];

function loadedBy(entry) {
  const loaded = new Set([entry]);
  for (const file of loaded) for (const other of importsOf(file, LOADED_AT_ONCE)) loaded.add(other);
  return [...loaded];
}

Deno.test("each folder imports only from those that it may", () => {
  for (const file of [...SOURCES.keys()].filter(folderOf)) {
    const allowed = [
      folderOf(file),
      "base",
      "core",
      "time",
      "options",
      "machines",
      ...MAY_IMPORT[folderOf(file)].split(" "),
    ];
    for (const other of importsOf(file)) {
      assert.ok(allowed.includes(folderOf(other)), `${file} imports ${other}`);
    }
  }
});

Deno.test("the default command loads nothing of the adviser, the checker or the queues", () => {
  assert.ok(loadedBy("src/cli/main.ts").includes("src/core/deadline_rule.ts"));
  assert.deepEqual(
    loadedBy("src/cli/main.ts").filter((file) => /advi[cs]e|verify|queues\//.test(file)),
    [],
  );
});

Deno.test("the library loads nothing of the adviser until it is asked for", () => {
  assert.deepEqual(loadedBy("stream.ts").filter((file) => file.startsWith("src/advice/")), []);
});

Deno.test("the core is small, and loads only itself and the base", () => {
  const files = loadedBy("core.ts");
  assert.deepEqual(files.filter((file) => !/^(core|src\/(core|base)\/)/.test(file)), []);
  assert.ok(files.map((file) => SOURCES.get(file)).join("").split("\n").length <= 2000);
});

Deno.test("the live plan loads nothing else", () => {
  assert.deepEqual(loadedBy("live.ts").filter((file) => !file.includes("live")), []);
});

Deno.test("every option that a message mentions exists", () => {
  const flags = FLAGS.map(({ name }) => `--${name}`);
  for (const [file, text] of SOURCES) {
    for (const [, template] of text.matchAll(/message`([^`]*)`/g)) {
      for (const [, name] of template.matchAll(/(?<!\$)\{(\w+)\}/g)) {
        assert.ok(flags.includes(asFlag(name)), `${file}: ${name}`);
      }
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

Deno.test("every source file opens by saying what it is for, and names only files that exist", () => {
  for (const [file, text] of SOURCES) {
    assert.match(text, /^(#!.*\n)?\/[/*]/, file);
    for (const [, name] of text.matchAll(/^ *(?:\/\/|\/?\*).*?([\w/]+\.ts)\b/gm)) {
      assert.ok(
        [...SOURCES.keys()].some((other) => `/${other}`.endsWith(`/${name}`)),
        `${file} names ${name}`,
      );
    }
  }
});

Deno.test("every link in the docs leads to a file, and to a heading that it has", () => {
  const read = (file) => Deno.readTextFileSync(ROOT + file);
  const pages = readdirSync(`${ROOT}docs`).filter((name) => name.endsWith(".md")).map((name) =>
    `docs/${name}`
  );
  const anchorOf = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  for (const page of ["README.md", "CONTRIBUTING.md", ...pages]) {
    for (
      const [link, path, anchor] of read(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)
    ) {
      const target = path ? join(dirname(page), path) : page;
      const anchors = Array.from(
        read(target).matchAll(/^#+ (.*)/gm),
        ([, heading]) => anchorOf(heading),
      );
      assert.ok(anchor === undefined || anchors.includes(anchor), `${page}: ${link}`);
    }
  }
});
