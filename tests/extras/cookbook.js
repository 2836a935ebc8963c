import assert from "node:assert/strict";
import { commandsOf, inFolder } from "../support/shell.js";

for (const { script, output } of await commandsOf("docs/cookbook.md")) {
  Deno.test(`cookbook: ${script.split("\n")[0]}`, () =>
    inFolder({}, async (sh) => {
      await sh.ok('cp -r "$ROOT/examples" .');
      assert.equal(await sh.ok(script), output);
    }));
}
