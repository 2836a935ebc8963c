// Bundles an import of each entry point from the npm build, and gives its size, minified and gzipped.
//   npm ci && deno task bench:sizes
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** The bytes, and the files that have left any in the bundle. */
export async function bundleOf(name, entry) {
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `export { ${name} } from "./dist/${entry}.js";`,
      resolveDir: `${import.meta.dirname}/..`,
    },
    bundle: true,
    minify: true,
    format: "esm",
    external: ["node:*"],
    write: false,
    metafile: true,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  return {
    bytes: gzipSync(outputFiles[0].contents, { level: 9 }).length,
    files: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0),
  };
}

if (import.meta.main) {
  for (
    const name of [
      "parseNdjson, select, selectSync, timetable",
      "LivePlan",
      "DeadlineQueue",
      "Limiter",
      "schedule",
      "scheduleFeed",
      "verify",
      "advise",
    ]
  ) {
    const entry = /select/.test(name) ? "core" : /Limiter|Queue/.test(name) ? "queue" : "mod";
    const { bytes, files } = await bundleOf(name, entry);
    console.log(`${name}: ${(bytes / 1000).toFixed(1)} kB, from ${files.length} files`);
  }
}
