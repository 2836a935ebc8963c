// Asks real shells to complete command lines.
import assert from "node:assert/strict";
import { inFolder } from "../support/shell.js";

const CASES = [
  ["punctual adv", "advise"],
  ["punctual --hor", "--horizon"],
  ["punctual advise --go", "--goal"],
  ["punctual verify --sch", "--schedule"],
  ["punctual --emit acc", "accepted"],
  ["punctual --late ord", "orders.csv"],
  ["punctual completions z", "zsh"],
  ["punctual advise --hor", "--hor"],
];

/** Types a line, a tab and a return into a shell on a terminal, and prints the words that it ran. */
const TYPIST = `
import os, pty, re, sys
pid, terminal = pty.fork()
if pid == 0: os.execvp(sys.argv[1], sys.argv[1].split() + sys.argv[3:])
def until(pattern):
    seen = ""
    while not (found := re.search(pattern, seen)): seen += os.read(terminal, 9999).decode()
    return found
until("ready> ")
for line in open(sys.argv[2]).read().splitlines():
    os.write(terminal, f"{line}\\t\\n".encode())
    print(until(r"(?s)<<(.*?)>>.*ready> ")[1])
`;
const SET_UP = `PS1='ready> '; punctual() { printf '<%s>\\n' "<\${@: -1}>"; }`;
const FILES = {
  "orders.csv": "",
  "typist.py": TYPIST,
  lines: CASES.map(([line]) => `${line}\n`).join(""),
};
const WANTED = CASES.map(([, word]) => `${word}\n`).join("");

Deno.test("bash completes commands, their own flags, choices and files", () =>
  inFolder({ ...FILES, rc: `source ./script; ${SET_UP}` }, async (sh) => {
    const script =
      "punctual completions bash >script; timeout 60 python3 typist.py bash lines --rcfile rc";
    assert.equal(await sh.ok(script), WANTED);
  }));

Deno.test("so does zsh", () =>
  inFolder(
    { ...FILES, ".zshrc": `autoload compinit; compinit -u; source script; ${SET_UP}` },
    async (sh) => {
      const script =
        "punctual completions zsh >script; ZDOTDIR=. timeout 60 python3 typist.py zsh lines -d";
      assert.equal(await sh.ok(script), WANTED);
    },
  ));

Deno.test("so does fish", () =>
  inFolder(FILES, async (sh) => {
    await sh.ok("punctual completions fish >script");
    for (const [line, word] of CASES) {
      const offers = await sh.ok(`fish --no-config -c "source script; complete -C '${line}'"`);
      assert.equal(offers.split(/\s/)[0] || line.split(" ").at(-1), word, line);
    }
  }));
