import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Debian's own Python, which is the one that sees its python3 packages. */
export const PYTHON = Deno.env.get("PYTHON") ?? "/usr/bin/python3";
/** LibreOffice, with settings of its own in the working folder. */
export const SOFFICE = "soffice --headless -env:UserInstallation=file://$PWD/.office";
/** The built npm package, if the tests are to run it on Node in place of the source on Deno. */
export const NODE_DIST = Deno.env.get("NODE_DIST");
export const RUNTIME = NODE_DIST ? "node" : "deno run -A";
export const moduleOf = (name) => NODE_DIST ? `${NODE_DIST}/${name}.js` : `${ROOT}${name}.ts`;

/**
 * Runs `check` in a new folder with `files` in it, where `sh` has `punctual` and `deno` on its
 * path.
 */
export async function inFolder(files, check) {
  const home = await Deno.makeTempDir();
  const folder = `${home}/work`;
  try {
    await Deno.mkdir(folder);
    await Deno.writeTextFile(
      `${home}/punctual`,
      `#!/bin/sh\nexec ${RUNTIME} '${moduleOf("cli")}' "$@"\n`,
      { mode: 0o755 },
    );
    for (const [name, text] of Object.entries(files)) {
      await Deno.writeTextFile(`${folder}/${name}`, text);
    }
    const env = {
      ROOT,
      PATH: `${home}:${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`,
      NO_COLOR: "1",
    };
    const sh = async (script) => {
      const options = { args: ["-o", "pipefail", "-c", script], cwd: folder, env, stdin: "null" };
      const { code, stdout, stderr } = await new Deno.Command("bash", options).output();
      return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
    };
    /** The output of a script that must succeed. */
    sh.ok = async (script) => {
      const { code, out, err } = await sh(`set -e\n${script}`);
      if (code !== 0) throw new Error(`status ${code} from: ${script}\n${out}${err}`);
      return out;
    };
    return await check(sh, folder);
  } finally {
    await Deno.remove(home, { recursive: true });
  }
}

/** Each `sh` block of a page that a `text` block follows at once, with that block: its output. */
export async function commandsOf(page) {
  const text = await Deno.readTextFile(ROOT + page);
  return Array.from(
    text.matchAll(/```sh\n((?:(?!```).)*)```\n\n```text\n(.*?)```/gs),
    ([, script, output]) => ({ script, output }),
  );
}
